// Loops whose invariants are polynomial identities, after the NLA benchmarks.
procedure FourthPowers(n: int) returns (sum: int)
{
  var i: int;
  i, sum := 0, 0;
  while (i < n)
    invariant 30*sum == 6*i*i*i*i*i + 15*i*i*i*i + 10*i*i*i - i;
  {
    i := i + 1;
    sum := sum + i*i*i*i;
  }
}

procedure Bezout(x: int, y: int) returns (a: int, u: int, v: int)
  requires x > 0 && y > 0;
  ensures a == u*x + v*y;
{
  var b, s, t, q: int;
  a, b, u, v, s, t := x, y, 1, 0, 0, 1;
  while (b != 0)
    invariant a == u*x + v*y && b == s*x + t*y;
    invariant (u*t - v*s) * (u*t - v*s) == 1;
  {
    q := a div b;
    a, b, u, v, s, t := b, a mod b, s, t, u - q*s, v - q*t;
  }
}

procedure Peasant(x: int, y: int) returns (product: int)
  requires y >= 0;
  ensures product == x*y;
{
  var a, b: int;
  a, b, product := x, y, 0;
  while (b > 0)
    invariant b >= 0 && product + a*b == x*y;
  {
    if (b mod 2 == 1) { product := product + a; }
    a, b := 2*a, b div 2;
  }
}
