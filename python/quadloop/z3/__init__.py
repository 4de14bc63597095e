"""For z3py: `Solver` and `prove`, with quadloop as a second opinion on nonlinear goals."""

from ._solver import Solver, prove

__all__ = ["Solver", "prove"]
