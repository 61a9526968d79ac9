"""Symbols, constants and the built-in functions. A call is kept as written, until it is evaluated or simplified."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ._engine import Expr, apply, call, symbol
from ._types import Like, Name

pi = Expr("pi")
e = Expr("e")
I = Expr("I")  # noqa: E741
inf = math.inf


def symbols(names: str | Iterable[str]) -> tuple[Expr, ...]:
    """A real variable for each name. In text, spaces or commas stand between the names. `symbol` makes just one.

    >>> x, y = grasp.symbols("x y")
    >>> grasp.sin(x)/y
    sin(x)/y
    """
    return tuple(map(symbol, names.replace(",", " ").split() if isinstance(names, str) else names))


@dataclass(frozen=True)
class Function:
    """A function with no definition. It obeys the chain rule.

    >>> grasp.Function("f")("x^2").diff()
    2*x*f'(x^2)
    """

    name: str

    def __call__(self, *arguments: Like) -> Expr:
        return apply(self.name, arguments)


def _builtin(name: str, meaning: str, spelling: str = "") -> Callable[..., Expr]:
    def function(*arguments: Like) -> Expr:
        return call(spelling or name, arguments)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = meaning
    return function


sqrt = _builtin("sqrt", "The principal square root.")
cbrt = _builtin("cbrt", "The cube root, which is real at a real argument.")
root = _builtin("root", "root(x, n) is the n-th root. An odd one is real at a real argument.")
exp = _builtin("exp", "The exponential function.")
expm1 = _builtin("expm1", "exp(x) - 1, with all its digits near 0.")
log = _builtin("log", "The natural logarithm, or with log(x, base) any other.")
log2 = _builtin("log2", "The logarithm to base 2.")
log10 = _builtin("log10", "The logarithm to base 10.")
log1p = _builtin("log1p", "log(1 + x), with all its digits near 0.")
hypot = _builtin("hypot", "sqrt(x^2 + y^2), with no overflow on the way.")

sin = _builtin("sin", "The sine.")
cos = _builtin("cos", "The cosine.")
tan = _builtin("tan", "The tangent.")
cot = _builtin("cot", "The cotangent.")
sec = _builtin("sec", "The secant.")
csc = _builtin("csc", "The cosecant.")

asin = _builtin("asin", "The inverse sine.")
acos = _builtin("acos", "The inverse cosine.")
atan = _builtin("atan", "The inverse tangent.")
acot = _builtin("acot", "The inverse cotangent.")
asec = _builtin("asec", "The inverse secant.")
acsc = _builtin("acsc", "The inverse cosecant.")
atan2 = _builtin("atan2", "atan2(y, x) is the angle of the point (x, y).")

sinh = _builtin("sinh", "The hyperbolic sine.")
cosh = _builtin("cosh", "The hyperbolic cosine.")
tanh = _builtin("tanh", "The hyperbolic tangent.")
coth = _builtin("coth", "The hyperbolic cotangent.")
sech = _builtin("sech", "The hyperbolic secant.")
csch = _builtin("csch", "The hyperbolic cosecant.")

asinh = _builtin("asinh", "The inverse hyperbolic sine.")
acosh = _builtin("acosh", "The inverse hyperbolic cosine.")
atanh = _builtin("atanh", "The inverse hyperbolic tangent.")
acoth = _builtin("acoth", "The inverse hyperbolic cotangent.")
asech = _builtin("asech", "The inverse hyperbolic secant.")
acsch = _builtin("acsch", "The inverse hyperbolic cosecant.")

abs = _builtin("abs", "The absolute value.")
sign = _builtin("sign", "-1, 0 or 1.")
floor = _builtin("floor", "The whole number at or below.")
ceil = _builtin("ceil", "The whole number at or above.")
round = _builtin("round", "The nearest whole number, with halves away from zero.")
mod = _builtin("mod", "mod(a, b) is the remainder, with the sign of b.")
min = _builtin("min", "The least of its arguments.")
max = _builtin("max", "The greatest of its arguments.")
re = _builtin("re", "The real part.")
im = _builtin("im", "The imaginary part.")
conj = _builtin("conj", "The complex conjugate.")
arg = _builtin("arg", "The angle of a complex number.")

factorial = _builtin("factorial", "x!, for any x but a negative whole number.")
binomial = _builtin("binomial", "binomial(n, k) is n choose k.")
gamma = _builtin("gamma", "The gamma function.")
loggamma = _builtin("loggamma", "The logarithm of the gamma function.")
digamma = _builtin("digamma", "The derivative of loggamma.")
polygamma = _builtin("polygamma", "polygamma(n, x) is the n-th derivative of digamma.")
harmonic = _builtin("harmonic", "harmonic(n) is the sum of 1/k up to n, and harmonic(n, p) that of 1/k^p.")
erf = _builtin("erf", "The error function.")
erfc = _builtin("erfc", "1 - erf(x), with all its digits for large x.")
lambertw = _builtin("lambertw", "Lambert's W. lambertw(x, -1) is its lower branch.")

where = _builtin("where", "where(c, a, b) is a where c holds, and otherwise b.", "if")
Eq = _builtin("Eq", "Eq(a, b) is the equation a = b, where a == b would compare at once.", "==")
Ne = _builtin("Ne", "Ne(a, b) is the condition a != b.", "!=")


def Sum(term: Like, index: Name, first: Like, last: Like) -> Expr:
    """A sum as it is written. `summation` looks for a closed form."""
    return call("sum", [term, index, first, last])


def Product(factor: Like, index: Name, first: Like, last: Like) -> Expr:
    """A product as it is written."""
    return call("product", [factor, index, first, last])
