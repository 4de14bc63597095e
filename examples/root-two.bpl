// The square root of 2 is irrational. Plain Z3 never returns on this.
procedure RootTwo(n: int, m: int)
  requires n * n == 2 * m * m;
  ensures m == 0;
{
}

// A rotation keeps the unit circle.
procedure Circle()
{
  var x: real, y: real;
  x, y := 1.0, 0.0;
  while (*)
    invariant x * x + y * y == 1.0;
  {
    x, y := (3.0/5.0) * x - (4.0/5.0) * y, (4.0/5.0) * x + (3.0/5.0) * y;
  }
}
