// Lemmas of Dafny's arithmetic library and Why3's gallery. With the plugin none needs a proof.

lemma SumWithResidue(a: int, b: int, m: int)
  requires m > 0
  ensures (a + b % m) % m == (a + b) % m
{}

lemma DifferenceOfResidues(a: int, b: int, m: int)
  requires m > 0
  ensures (a % m - b % m) % m == (a - b) % m
{}

lemma ProductOfResidues(a: int, b: int, m: int)
  requires m > 0
  ensures ((a % m) * (b % m)) % m == (a * b) % m
{}

lemma TwoDigits(a: int, m: int, n: int)
  requires a >= 0 && m > 0 && n > 0
  ensures a % (m * n) == m * ((a / m) % n) + a % m
{}

lemma QuotientBelowMultiple(a: int, b: int, k: int, m: int)
  requires m > 0 && a < b && b == k * m
  ensures a / m < b / m
{}

lemma QuotientCommonFactor(a: int, k: int, m: int)
  requires k > 0 && a >= 0 && m > 0
  ensures (k * a) / (k * m) == a / m
{}

lemma QuotientUnique(a: int, m: int, q: int, r: int)
  requires 0 <= r < m && a == q * m + r
  ensures q == a / m && r == a % m
{}

lemma QuotientSameBlock(a: int, b: int, m: int)
  requires m > 0 && 0 <= a - a % m <= b < a + m - a % m
  ensures a / m == b / m
{}

lemma ResidueCarry(a: int, b: int, m: int)
  requires m > 0
  ensures a % m + b % m == (a + b) % m + m * ((a % m + b % m) / m)
{}

lemma ResidueOfResidue(a: int, m: int, n: int)
  requires m > 0 && n > 0
  ensures (a % (m * n)) % m == a % m
{}

lemma CongruenceScaled(a: int, b: int, k: int, m: int)
  requires m > 0 && (a - b) % m == 0
  ensures (a * k - b * k) % m == 0
{}

lemma ResiduePlusMultiple(a: int, k: int, m: int)
  requires m > 0
  ensures (m * k + a) % m == a % m
{}

lemma ResidueLargerModulus(a: int, k: int, m: int)
  requires m > 1 && k > 0
  ensures a % m <= a % (m * k)
{}

lemma ResidueSubtractSmall(a: int, b: int, m: int)
  requires m > 0 && a >= 0 && 0 <= b <= a % m
  ensures a % m - b % m == (a - b) % m
{}

lemma ResidueOfRounded(a: int, m: int, n: int)
  requires a >= 0 && m > 0 && n > 0
  ensures (m * (a / m)) % (m * n) <= m * (n - 1)
{}

lemma ResidueCommonFactor(a: int, k: int, m: int)
  requires a >= 0 && k > 0 && m > 0
  ensures (k * a) % (k * m) == k * (a % m)
{}

lemma SuccessorWraps(a: int, m: int)
  requires a >= 0 && m > 0 && (a + 1) % m == 0
  ensures (a + 1) / m == a / m + 1 && a % m == m - 1
{}

lemma DivisorOfMultiple(a: int, k: int, m: int)
  requires m > 0 && a % m == 0
  ensures (k * a) % m == 0
{}

lemma CofactorDivides(c: int, d: int, n: int)
  requires 2 <= d <= n && n % d == 0 && c == n / d
  ensures c * d == n && n % c == 0
{}
