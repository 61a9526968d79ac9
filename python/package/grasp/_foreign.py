"""Other libraries' numbers and expressions. The compiled module itself takes `int` and `float`."""

import decimal
import numbers
import sys
from fractions import Fraction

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


def exact_base(base: float) -> object:
    """Older Pythons round the base in `Fraction.__pow__` before they hand it on. If that is the caller, undo it."""
    caller = sys._getframe().f_back
    if caller is None or caller.f_code is not Fraction.__pow__.__code__:
        return base
    return caller.f_locals[caller.f_code.co_varnames[0]]


def as_equation(value: object) -> object:
    """SymPy may have decided an equation already. One of Python's own truth values comes from a slip."""
    sympy = sys.modules.get("sympy")
    if sympy is not None and isinstance(value, sympy.logic.boolalg.BooleanAtom):
        return 0 if value else 1
    if isinstance(value, bool):
        raise TypeError(f"expected an equation, not {value}: `a == b` compares at once, so write Eq(a, b)")
    return value
