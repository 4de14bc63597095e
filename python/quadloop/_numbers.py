"""Exact numbers to and from text. Unlike `int`, `Decimal` converts any number of digits."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Union

Number = Union[int, Fraction]


def plain(value: Number) -> Number:
    """An `int` wherever the value is one."""
    return value.numerator if value.denominator == 1 else value


def exact(value: object) -> Number:
    """From any type of exact number, such as SymPy's or NumPy's."""
    if not isinstance(value, Rational):
        raise TypeError(f"expected an int or a Fraction, found {value!r}")
    return plain(Fraction(int(value.numerator), int(value.denominator)))


def read_number(text: str) -> Number:
    numerator, _, denominator = text.partition("/")
    return plain(Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1)))


def write_number(value: Number) -> str:
    text = f"{Decimal(value.numerator):f}"
    return text if value.denominator == 1 else f"{text}/{Decimal(value.denominator):f}"
