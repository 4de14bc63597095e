// Adding a multiple of m keeps the remainder. Plain Z3 never returns on this.
lemma Laps(a: int, k: int, m: int)
  requires m > 0
  ensures (k * m + a) % m == a % m
{
}
