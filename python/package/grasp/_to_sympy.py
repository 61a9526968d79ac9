"""From postfix tokens to SymPy's trees, on a stack."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from . import _names
from ._engine import Expr, call
from .errors import UnsupportedError

_CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "I": sympy.I}

# Roots are told apart by this many digits.
_DIGITS = 30


@dataclass
class _Chain:
    """A sum or a product that may still grow. SymPy would take quadratic time to build it a pair at a time."""

    kind: Any
    operands: deque[Any]


def _number(value: Any) -> Any:
    if isinstance(value, _Chain):
        return value.kind(*value.operands)
    return value if isinstance(value, sympy.Expr) else sympy.Piecewise((1, value), (0, True))


def _truth(value: Any) -> Any:
    return sympy.Ne(_number(value), 0) if isinstance(value, _Chain | sympy.Expr) else value


def _chained(kind: Any, left: Any, right: Any) -> _Chain:
    if isinstance(right, _Chain) and right.kind is kind and not (isinstance(left, _Chain) and left.kind is kind):
        right.operands.appendleft(_number(left))
        return right
    chain = left if isinstance(left, _Chain) and left.kind is kind else _Chain(kind, deque([_number(left)]))
    chain.operands.append(_number(right))
    return chain


def nearest(target: Any, candidates: Sequence[Any]) -> int:
    """The place of the one candidate that has the value of `target`. Either side may be SymPy's or grasp's."""

    def value(root: Any) -> Any:
        return convert(root.evalf(_DIGITS)) if isinstance(root, Expr) else root.eval_approx(_DIGITS)

    wanted = value(target)
    margin = abs(wanted) / 10 ** (_DIGITS - 5)
    places = [place for place, candidate in enumerate(candidates) if abs(value(candidate) - wanted) <= margin]
    if len(places) != 1:
        raise UnsupportedError(f"cannot tell {target} from the other roots of its polynomial")
    return places[0]


def _root_of(polynomial: Any, variable: Any, place: Any) -> Any:
    try:
        poly = sympy.Poly(polynomial, variable, domain="QQ")
        roots = [sympy.CRootOf(poly, index) for index in range(poly.degree())]
    except sympy.polys.polyerrors.BasePolynomialError as error:
        raise UnsupportedError(f"SymPy has no numbered roots of {polynomial}") from error
    if place not in range(1, len(roots) + 1):
        raise UnsupportedError(f"{polynomial} has no root number {place}")
    if roots[place - 1].is_real:
        return roots[place - 1]
    others = [root for root in roots if not root.is_real]
    return others[nearest(call("rootof", [polynomial, variable, place]), others)]


def _root(radicand: Any, degree: Any) -> Any:
    """An odd root is real at a real argument."""
    if degree.is_even or radicand.is_nonnegative:
        return sympy.root(radicand, degree)
    return sympy.real_root(radicand, degree)


def _over_range(kind: Any, term: Any, index: Any, first: Any, last: Any) -> Any:
    """A range that runs backward is empty here, and is not in SymPy."""
    return kind(term, (index, first, first - 1 if (last - first + 1).is_negative else last))


def _declared(name: str, arguments: list[Any]) -> Any:
    """Each prime of a name is a derivative, by the argument whose number follows it."""
    stem, *marks = name.split("'")
    if not marks:
        return sympy.Function(stem)(*arguments)
    places = [sympy.Dummy("xi") for _ in arguments]
    derivative = sympy.Derivative(sympy.Function(stem)(*places), *(places[int(mark or 1) - 1] for mark in marks))
    return derivative.subs(dict(zip(places, arguments, strict=True)))


_ON_NUMBERS: dict[str, Callable[..., Any]] = {
    **{ours: getattr(sympy, theirs) for ours, theirs in (_names.FUNCTIONS | _names.COMPARISONS).items()},
    "neg": lambda u: -u,
    "^": sympy.Pow,
    "sqrt": sympy.sqrt,
    "cbrt": lambda u: _root(u, sympy.Integer(3)),
    "root": _root,
    "ln": sympy.log,
    "log2": lambda u: sympy.log(u, 2),
    "log10": lambda u: sympy.log(u, 10),
    "log1p": lambda u: sympy.log(1 + u),
    "expm1": lambda u: sympy.exp(u) - 1,
    "hypot": lambda *sides: sympy.sqrt(sum(side**2 for side in sides)),
    "round": lambda u: sympy.sign(u) * sympy.floor(abs(u) + sympy.S.Half),
    "sum": lambda *arguments: _over_range(sympy.Sum, *arguments),
    "product": lambda *arguments: _over_range(sympy.Product, *arguments),
    "rootof": _root_of,
    "rootsum": lambda polynomial, root, body: sympy.RootSum(polynomial, sympy.Lambda(root, body), root),
}


def _operated(name: str, operands: list[Any]) -> Any:
    match name, operands:
        case "+" | "-", [left, right]:
            return _chained(sympy.Add, left, right if name == "+" else -_number(right))
        case "*" | "/", [left, right]:
            return _chained(sympy.Mul, left, right if name == "*" else 1 / _number(right))
        case "if", [condition, first, second]:
            # A branch that is undefined is written 1/0 here, and left out there.
            other = _number(second)
            rest = other.args if isinstance(other, sympy.Piecewise) else [] if other is sympy.zoo else [(other, True)]
            return sympy.Piecewise((_number(first), _truth(condition)), *rest)
        case "sqrt", [degree, radicand]:
            return _root(_number(radicand), _number(degree))
        case _ if name in _names.LOGIC:
            return getattr(sympy, _names.LOGIC[name])(*map(_truth, operands))
        case _ if name in _ON_NUMBERS:
            return _ON_NUMBERS[name](*map(_number, operands))
    raise UnsupportedError(f"SymPy has nothing like `{name}`")


def convert(expr: Expr) -> Any:
    stack: list[Any] = []
    for kind, value, count in expr.tokens():
        operands = stack[len(stack) - count :]
        del stack[len(stack) - count :]
        if kind == "number":
            stack.append(sympy.Rational(value.numerator, value.denominator))
        elif kind == "variable":
            stack.append(sympy.Symbol(value))
        elif kind == "constant":
            stack.append(_CONSTANTS[value])
        elif kind == "function":
            stack.append(_declared(value, [_number(operand) for operand in operands]))
        else:
            stack.append(_operated(value, operands))
    return _number(stack[0]) if isinstance(stack[0], _Chain) else stack[0]
