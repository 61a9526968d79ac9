"""The operations as functions, which take text and numbers as well as expressions."""

import functools
from collections.abc import Callable, Iterable
from typing import Any, Concatenate, Literal, ParamSpec, TypeVar, overload

from ._engine import Expr, Matrix, Model, Recurrence
from ._types import Like, Names
from .results import Caveats, Dict, List

_P = ParamSpec("_P")
_R = TypeVar("_R")

Source = Like | Iterable[Like] | Model
Entries = Dict[tuple[int, int], Expr]


def _of_any(method: Callable[Concatenate[Expr, _P], _R]) -> Callable[Concatenate[Like, _P], _R]:
    @functools.wraps(method, assigned=["__name__", "__doc__"])
    def function(expr: Like, /, *arguments: _P.args, **keywords: _P.kwargs) -> _R:
        return method(Expr(expr), *arguments, **keywords)

    function.__qualname__ = function.__name__
    return function


apart = _of_any(Expr.apart)
cancel = _of_any(Expr.cancel)
coefficients = _of_any(Expr.coefficients)
diff = _of_any(Expr.diff)
divide = _of_any(Expr.divide)
expand = _of_any(Expr.expand)
factor = _of_any(Expr.factor)
gcd = _of_any(Expr.gcd)
integrate = _of_any(Expr.integrate)
latex = _of_any(Expr.latex)
limit = _of_any(Expr.limit)
prime_factors = _of_any(Expr.prime_factors)
quad = _of_any(Expr.quad)
series = _of_any(Expr.series)
simplify = _of_any(Expr.simplify)
summation = _of_any(Expr.summation)
taylor = _of_any(Expr.taylor)


def _listed(variables: Names | None) -> Names | None:
    """The names are read twice, which an iterator would not allow."""
    return list(variables) if isinstance(variables, Iterable) and not isinstance(variables, str) else variables


def gradient(function: Source, variables: Names | None = None) -> List[Expr]:
    """The derivative by each variable. Unless they are named, the variables are sorted as text.

    >>> grasp.gradient("x^2*y")
    [2*x*y, x^2]
    """
    matrix = jacobian(function, variables)
    if len(matrix) != 1:
        raise TypeError("a gradient is that of one function; several have a jacobian")
    return List(matrix[0])._relying_on(Caveats(matrix.conditions))


@overload
def jacobian(functions: Source, variables: Names | None = None, *, sparse: Literal[False] = False) -> Matrix: ...
@overload
def jacobian(functions: Source, variables: Names | None = None, *, sparse: Literal[True]) -> Entries: ...
def jacobian(functions: Source, variables: Names | None = None, *, sparse: bool = False) -> Matrix | Entries:
    """A row for each function, with its derivative by each variable. With `sparse`, those that are not zero, by place.

    >>> grasp.jacobian(["x*y", "z"], "x y z", sparse=True)
    {(0, 0): y, (0, 1): x, (1, 2): 1}
    """
    names = _listed(variables)
    return Model(functions, variables=names).jacobian(names, sparse=sparse)


@overload
def hessian(function: Source, variables: Names | None = None, *, sparse: Literal[False] = False) -> Matrix: ...
@overload
def hessian(function: Source, variables: Names | None = None, *, sparse: Literal[True]) -> Entries: ...
def hessian(function: Source, variables: Names | None = None, *, sparse: bool = False) -> Matrix | Entries:
    """The second derivatives. With `sparse`, those that are not zero, by place."""
    names = _listed(variables)
    return Model(function, variables=names).hessian(names, sparse=sparse)


def cse(source: Source) -> Model:
    """A model with a name for each subexpression that is repeated.

    >>> grasp.cse("sin(x - y)/(x - y)").parts
    {'t1': x - y}
    """
    return Model(source).cse()


def rsolve(text: str, *, steps: bool = False) -> Expr | Any:
    """The closed form of a recurrence, or for a system that of each sequence. `Recurrence` has more.

    >>> grasp.rsolve("a(n) = 2*a(n-1) + n; a(0) = 1")
    3*2^n - n - 2
    """
    forms = Dict({recurrence.name: recurrence.closed_form(steps=steps) for recurrence in Recurrence.system(text)})
    if len(forms) == 1:
        return next(iter(forms.values()))
    conditions = dict.fromkeys(condition for form in forms.values() for condition in form.conditions)
    return forms._relying_on(Caveats(tuple(conditions)))
