"""Only checked by mypy. Under --strict, an ignore that is not needed is an error too."""

from fractions import Fraction

import quadloop

answer: quadloop.Synthesis = quadloop.synth("x = y^2", domain="integer", init={"y": Fraction(2)})
value: quadloop.Number = next(iter(answer.loop))["x"]
text: str = answer.loop.format("dafny")
is_valid: bool = quadloop.check("x = y^2", answer.loop).status == "valid"
total: "int | None" = quadloop.solve("x*y = 6", domain="integer", all=True).total
solver: quadloop.z3.Solver = quadloop.z3.Solver()
solver.push()

quadloop.synth("x = y", domain="real")  # type: ignore[arg-type]
wrong: str = answer.loop.initial["x"].constant  # type: ignore[assignment]
