// The square root of 2 is irrational. Plain Z3 does not prove this.
lemma RootTwo(n: int, m: int)
  requires n * n == 2 * m * m
  ensures m == 0
{
}
