"""Other libraries' numbers and expressions. The compiled module itself takes `int` and `float`."""

import decimal
import numbers
import sys

from ._engine import Expr, rational
from .errors import UndefinedError


def to_expr(value: object) -> Expr | None:
    """None if the value is no number and no expression."""
    sympy = sys.modules.get("sympy")
    if sympy is not None and isinstance(value, sympy.Basic):
        from ._from_sympy import convert

        return None if getattr(value, "is_Matrix", False) else convert(value)
    if isinstance(value, numbers.Rational):
        return rational(int(value.numerator), int(value.denominator))
    if isinstance(value, decimal.Decimal):
        if not value.is_finite():
            raise UndefinedError(f"{value} is not a finite number")
        return Expr(str(value).lower().replace("+", ""))
    if isinstance(value, numbers.Real):
        # A long double or a number of mpmath's may have more digits than a float.
        return Expr(float(value)) if float(value) == value else to_expr(decimal.Decimal(str(value)))
    if isinstance(value, numbers.Complex):
        imaginary = Expr(value.imag) * Expr("I")
        return Expr(value.real) + imaginary if value.real else imaginary
    return None
