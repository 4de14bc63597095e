// Arithmetic that only Z3's matcher can dig out: behind fields, a datatype, a map and `reveal`.
class Dial {
  var position: int
  var marks: int

  method Turn(laps: int)
    requires 0 <= position < marks
    modifies this
    ensures marks == old(marks) && position == old(position)
  {
    position := position + laps * marks;
    position := position % marks;
  }
}

datatype Cell = Cell(row: int, column: int)

function Index(c: Cell, width: int): int { c.row * width + c.column }

lemma OneIndexEach(a: Cell, b: Cell, width: int)
  requires 0 <= a.column < width && 0 <= b.column < width
  requires Index(a, width) == Index(b, width)
  ensures a == b
{}

lemma Scaled(stock: map<int, int>, item: int, pack: int, k: int)
  requires item in stock && pack > 0 && stock[item] % pack == 0
  ensures stock[item := stock[item] * k][item] % pack == 0
{}

function {:opaque} Wrapped(a: int, m: int): int requires m > 0 { a % m }

lemma WrappedProduct(a: int, b: int, m: int)
  requires m > 0
  ensures Wrapped(Wrapped(a, m) * b, m) == Wrapped(a * b, m)
{
  reveal Wrapped();
}
