// Number theory and divisibility through a user's own functions, the heap and sequences.
function Square(x: int): int { x * x }
function Norm(x: int, y: int): int { Square(x) - 2 * Square(y) }
predicate Divides(d: int, n: int) requires d != 0 { n % d == 0 }
function Times(a: int, b: int): int { a * b }
predicate IsMultiple(n: int, d: int) { exists k :: n == Times(k, d) }

lemma RootTwo(x: int, y: int)
  requires Norm(x, y) == 0
  ensures y == 0
{}

lemma Combination(d: int, a: int, b: int, u: int)
  requires d != 0 && Divides(d, a) && Divides(d, b)
  ensures Divides(d, u * a + b)
{}

lemma Sum(d: int, a: int, b: int)
  requires IsMultiple(a, d) && IsMultiple(b, d)
  ensures IsMultiple(a + b, d)
{}

method Cell(a: array<int>, rows: int, columns: int, i: int, j: int)
  requires a.Length == rows * columns && 0 <= i < rows && 0 <= j < columns
  modifies a
  ensures a[i * columns + j] == 7
  ensures (i * columns + j) % columns == j
{
  a[i * columns + j] := 7;
}

lemma Ring(s: seq<int>, head: nat, laps: nat)
  requires |s| > 0
  ensures s[(head + laps * |s|) % |s|] == s[head % |s|]
{}
