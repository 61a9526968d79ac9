"""From SymPy's trees to expressions, by structure and with no recursion."""

import functools
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from . import _names
from ._engine import Expr, apply, call, rational, symbol
from .errors import InvalidError, UnsupportedError

Build = Callable[[list[Expr]], Expr]
Plan = tuple[Sequence[Any], Build]  # The operands that a node needs, and how it is made from theirs.

_CALLS = {theirs: ours for ours, theirs in (_names.FUNCTIONS | _names.LOGIC | _names.COMPARISONS).items()}
_CALLS |= {"ITE": "if", "expm1": "expm1", "log1p": "log1p", "log2": "log2", "log10": "log10", "hypot": "hypot"}

# Each constant, and how it is written beside a variable of its name.
_CONSTANTS = {sympy.pi: ("pi", "acos(-1)"), sympy.E: ("e", "exp(1)"), sympy.I: ("I", "sqrt(-1)")}
_VALUES = {sympy.true: "1", sympy.false: "0", sympy.EulerGamma: "-digamma(1)", sympy.GoldenRatio: "(1 + sqrt(5))/2"}


def convert(whole: Any) -> Expr:
    symbols = _symbols_of(whole)
    done: dict[int, tuple[Any, Expr]] = {}  # By identity. The node is kept, so that no other takes its address.
    pending: list[tuple[Any, Plan | None]] = [(whole, None)]
    while pending:
        node, plan = pending.pop()
        if plan is not None:
            operands, build = plan
            done[id(node)] = (node, build([done[id(operand)][1] for operand in operands]))
        elif id(node) not in done:
            plan = _plan(node, symbols)
            pending.append((node, plan))
            pending.extend((operand, None) for operand in plan[0])
    return done[id(whole)][1]


def _name_of(variable: Any) -> str:
    return f"_{variable.name}_{abs(variable.dummy_index)}" if variable.is_Dummy else str(variable.name)


def _symbols_of(whole: Any) -> dict[str, Any]:
    """By name. Two symbols that differ only in their assumptions would become one here, so they are refused."""
    symbols: dict[str, Any] = {}
    seen = set()
    pending = [whole]
    while pending:
        node = pending.pop()
        if isinstance(node, sympy.Symbol):
            if symbols.setdefault(_name_of(node), node) != node:
                raise InvalidError(f"two different symbols are called {node}")
            if not node.is_commutative or node.is_extended_real is False:
                raise UnsupportedError(f"the variables of grasp are real numbers, and {node} is not")
        elif id(node) not in seen:
            seen.add(id(node))
            pending.extend(node.args)
    return symbols


def _leaf(value: Expr) -> Plan:
    return (), lambda _: value


def _plan(node: Any, symbols: dict[str, Any]) -> Plan:
    kind = type(node).__name__
    if isinstance(node, sympy.Symbol):
        return _leaf(symbol(_name_of(node)))
    if isinstance(node, sympy.Rational):
        return _leaf(rational(int(node.p), int(node.q)))
    if isinstance(node, sympy.Float):
        is_double = math.isfinite(float(node)) and sympy.Rational(node) == sympy.Rational(float(node))
        return _leaf(Expr(float(node) if is_double and node._prec <= 53 else sympy.Rational(node)))
    if not node.args and node in _CONSTANTS:
        name, call_for_it = _CONSTANTS[node]
        return _leaf(Expr(call_for_it if name in symbols else name))
    if not node.args and node in _VALUES:
        return _leaf(Expr(_VALUES[node]))
    if isinstance(node, AppliedUndef):
        return node.args, functools.partial(apply, kind)
    if kind in _CALLS and type(node).__module__.startswith("sympy."):
        return node.args, functools.partial(call, _CALLS[kind])
    if kind in _SPECIAL:
        return _SPECIAL[kind](node)
    raise UnsupportedError(f"grasp has nothing like SymPy's {kind}")


def _sum(node: Any) -> Plan:
    is_subtracted = [term.as_coeff_Mul()[0].is_negative for term in node.args]

    def build(terms: list[Expr]) -> Expr:
        total = -terms[0] if is_subtracted[0] else terms[0]
        for term, subtracted in zip(terms[1:], is_subtracted[1:], strict=True):
            total = total - term if subtracted else total + term
        return total

    return [-term if subtracted else term for term, subtracted in zip(node.args, is_subtracted, strict=True)], build


def _is_reciprocal(node: Any) -> bool:
    return bool(node.is_Pow and node.exp.is_Rational and node.exp.is_negative)


def _product(node: Any) -> Plan:
    above, below = [], []
    for factor in node.args if node.is_Mul else [node]:
        if factor.is_Rational:
            above += [sympy.Integer(factor.p)] if factor.p != 1 else []
            below += [sympy.Integer(factor.q)] if factor.q != 1 else []
        elif _is_reciprocal(factor):
            below.append(factor.base if factor.exp == -1 else sympy.Pow(factor.base, -factor.exp, evaluate=False))
        else:
            above.append(factor)

    def build(factors: list[Expr]) -> Expr:
        top, bottom = factors[: len(above)] or [Expr(1)], factors[len(above) :]
        if len(top) > 1 and above[0] == -1:
            top = [-top[1], *top[2:]]
        product: Expr = functools.reduce(operator.mul, top)
        return product / functools.reduce(operator.mul, bottom) if bottom else product

    return above + below, build


def _power(node: Any) -> Plan:
    if _is_reciprocal(node):
        return _product(node)
    if node.exp == sympy.S.Half:
        return [node.base], functools.partial(call, "sqrt")
    return node.args, lambda sides: sides[0] ** sides[1]


def _piecewise(node: Any) -> Plan:
    pieces = list(node.args)
    otherwise = [pieces.pop().expr] if pieces[-1].cond == sympy.true else []

    def build(operands: list[Expr]) -> Expr:
        value = operands.pop() if otherwise else Expr("1/0")
        while operands:
            value = call("if", [operands.pop(), operands.pop(), value])
        return value

    return [part for piece in pieces for part in piece.args] + otherwise, build


def _over_ranges(name: str, node: Any) -> Plan:
    """A range that is known to run backward is the inverse of the one between its ends, by SymPy's convention."""

    def build(operands: list[Expr]) -> Expr:
        value = operands[0]
        for position, (_, low, high) in enumerate(node.limits):
            index, first, last = operands[3 * position + 1 : 3 * position + 4]
            if (high - low + 1).is_negative:
                between = call(name, [value, index, last + 1, first - 1])
                value = -between if name == "sum" else 1 / between
            else:
                value = call(name, [value, index, first, last])
        return value

    return [node.function, *(part for limit in node.limits for part in limit)], build


def _derivative(node: Any) -> Plan:
    def build(operands: list[Expr]) -> Expr:
        value = operands[0]
        for variable, (_, order) in zip(operands[1:], node.variable_count, strict=True):
            value = value.diff(variable, order=int(order))
        return value

    return [node.expr, *(variable for variable, _ in node.variable_count)], build


def _substitution(node: Any) -> Plan:
    count = len(node.variables)
    return [node.expr, *node.variables, *node.point], lambda all: all[0].subs(
        dict(zip(all[1 : count + 1], all[count + 1 :], strict=True))
    )


def _root(node: Any) -> Plan:
    """The two order the real roots alike. Any other is found by its digits."""
    from ._to_sympy import nearest

    def build(operands: list[Expr]) -> Expr:
        roots = [call("rootof", [*operands, place + 1]) for place in range(node.poly.degree())]
        return roots[node.index if node.is_real else nearest(node, roots)]

    return [node.poly.as_expr(), node.poly.gen], build


def _sum_over_roots(node: Any) -> Plan:
    (root,) = node.fun.variables
    return [node.poly.as_expr(root), root, node.fun.expr], functools.partial(call, "rootsum")


def _rewritten(form: Any) -> Plan:
    return [form], lambda operands: operands[0]


_SPECIAL: dict[str, Callable[[Any], Plan]] = {
    "Add": _sum,
    "Mul": _product,
    "Pow": _power,
    "Piecewise": _piecewise,
    "Sum": functools.partial(_over_ranges, "sum"),
    "Product": functools.partial(_over_ranges, "product"),
    "Derivative": _derivative,
    "Subs": _substitution,
    "ComplexRootOf": _root,
    "RootSum": _sum_over_roots,
    "Heaviside": lambda node: _rewritten(node.rewrite(sympy.Piecewise, deep=False)),
    "sinc": lambda node: (node.args, lambda u: call("if", [call("!=", [u[0], 0]), call("sin", u) / u[0], 1])),
    "Poly": lambda node: _rewritten(node.as_expr()),
    "UnevaluatedExpr": lambda node: _rewritten(node.args[0]),
}
