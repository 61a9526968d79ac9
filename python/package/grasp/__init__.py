"""Fast symbolic mathematics, beside NumPy, SciPy and SymPy.

>>> x, y = grasp.symbols("x y")
>>> (x**2*grasp.sin(y)).diff(x)
2*x*sin(y)
>>> grasp.solve(x**2 - 2*y, x)
[-sqrt(2*y), sqrt(2*y)]
>>> grasp.compile(x*y + 1, [x, y])([1, 2, 3], 10)
array([11., 21., 31.])

Wherever an expression is due, text, a number or an expression of SymPy's will do. A result that holds only for most
values of its parameters has `conditions`.
"""

# ruff: noqa: I001
# fmt: off
from ._engine import VERSION as _VERSION
from ._engine import (
    Expr, Inverse, Lattice, Matrix, Model, Pairs, Recurrence, Triangulation, Triangulations, decide, guess, solve,
    symbol,
)
from .compiled import Compiled, compile
from .errors import (
    Error, GraspWarning, InternalError, InvalidError, LimitError, ParseError, SlipWarning, UndefinedError,
    UnprovedWarning, UnsupportedError,
)
from .functions import (
    pi, e, I, inf, symbols, Function, sqrt, cbrt, root, exp, expm1, log, log2, log10, log1p, hypot, sin, cos, tan,
    cot, sec, csc, asin, acos, atan, acot, asec, acsc, atan2, sinh, cosh, tanh, coth, sech, csch, asinh, acosh,
    atanh, acoth, asech, acsch, abs, sign, floor, ceil, round, mod, min, max, re, im, conj, arg, factorial,
    binomial, gamma, loggamma, digamma, polygamma, harmonic, erf, erfc, lambertw, where, Eq, Ne, Sum, Product,
)
from .operations import (
    apart, cancel, coefficients, diff, divide, expand, factor, gcd, integrate, latex, limit, prime_factors, quad,
    series, simplify, summation, taylor, gradient, jacobian, hessian, cse, rsolve,
)
from .results import Condition, Interval, Picture, Series, Solution, Step, Steps
from .settings import assuming, limits

__all__ = [
    "Expr", "Inverse", "Lattice", "Matrix", "Model", "Pairs", "Recurrence", "Triangulation", "Triangulations",
    "decide", "guess", "solve", "symbol", "Compiled", "compile", "Error", "GraspWarning", "InternalError",
    "InvalidError", "LimitError", "ParseError", "SlipWarning", "UndefinedError", "UnprovedWarning",
    "UnsupportedError", "pi", "e", "I", "inf", "symbols", "Function", "sqrt", "cbrt", "root", "exp", "expm1", "log",
    "log2", "log10", "log1p", "hypot", "sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan", "acot",
    "asec", "acsc", "atan2", "sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh", "acoth",
    "asech", "acsch", "abs", "sign", "floor", "ceil", "round", "mod", "min", "max", "re", "im", "conj", "arg",
    "factorial", "binomial", "gamma", "loggamma", "digamma", "polygamma", "harmonic", "erf", "erfc", "lambertw",
    "where", "Eq", "Ne", "Sum", "Product", "apart", "cancel", "coefficients", "diff", "divide", "expand", "factor",
    "gcd", "integrate", "latex", "limit", "prime_factors", "quad", "series", "simplify", "summation", "taylor",
    "gradient", "jacobian", "hessian", "cse", "rsolve", "Condition", "Interval", "Picture", "Series", "Solution",
    "Step", "Steps", "assuming", "limits",
]
# fmt: on

__version__ = _VERSION
