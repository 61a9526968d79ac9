"""Formulas compiled for NumPy's arrays, with derivatives in the shapes that SciPy asks for."""

from __future__ import annotations

import collections
import inspect
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._engine import Kernel, Matrix, Model, names
from ._types import Like, Name, Names, Number
from .errors import InvalidError

Argument = str | tuple[str, ...]
Formulas = Like | Model | Matrix | Iterable[Any]

_MOST_AXES = 32  # NumPy's own bound, before its version 2.


@dataclass(frozen=True)
class _Recipe:
    """All that a compiled function is made from."""

    model: Model
    shape: tuple[int, ...]
    arguments: tuple[Argument, ...]
    order: int = 0
    variables: tuple[str, ...] = ()  # Those of the derivative.
    is_sparse: bool = False

    @property
    def names(self) -> list[str]:
        return _flattened(self.arguments)


def _flattened(arguments: Iterable[Argument]) -> list[str]:
    return [name for argument in arguments for name in ([argument] if isinstance(argument, str) else argument)]


def _check_distinct(given: Iterable[str]) -> None:
    for name, count in collections.Counter(given).items():
        if count > 1:
            raise InvalidError(f"the variable `{name}` is named twice")


def _is_nested(value: object) -> bool:
    return not isinstance(value, str | Model) and (isinstance(value, Iterable) or hasattr(value, "tolist"))


def _argument(given: Any) -> Argument:
    return tuple(names(given)) if _is_nested(given) else names([given])[0]


def _entries(formulas: Any) -> tuple[list[Any], tuple[int, ...]]:
    """Those of a list, or of lists within lists, with their shape."""
    entries = [formulas.tolist() if hasattr(formulas, "tolist") else formulas]
    shape: tuple[int, ...] = ()
    while any(map(_is_nested, entries)):
        rows = [list(entry) for entry in entries if _is_nested(entry)]
        if len(rows) < len(entries) or any(len(row) != len(rows[0]) for row in rows):
            raise InvalidError("the rows of the formulas differ in length")
        if len(shape) == _MOST_AXES:
            raise InvalidError(f"the formulas are nested more than {_MOST_AXES} deep")
        shape += (len(rows[0]),)
        entries = [entry for row in rows for entry in row]
    return entries, shape


def compile(formulas: Formulas, arguments: Name | Iterable[Names] | None = None) -> Compiled:
    """A fast function of scalars and arrays, from a formula, a list or a matrix of them, or a model.

    Each of the `arguments` is a variable, or a list of variables that are passed as one vector. They default to all the
    variables, sorted as text. The result has the shape of the formulas, and then that to which the arguments broadcast.

    >>> f = grasp.compile("a*x^2", ["x", "a"])
    >>> f(3, 2), f([1, 2, 3], 2)
    (18.0, array([ 2.,  8., 18.]))
    >>> grasp.compile("(1 - x)^2 + x*y", [["x", "y"]]).gradient()([0, 1])
    array([-1.,  0.])
    """
    given: list[Argument] = []
    if isinstance(arguments, Iterable) and not isinstance(arguments, str):
        given = [_argument(each) for each in arguments]
    elif arguments is not None:
        given = list(names(arguments))
    if isinstance(formulas, str | Model):
        model = Model(formulas, variables=_flattened(given))
        shape: tuple[int, ...] = () if len(model) == 1 else (len(model),)
    else:
        entries, shape = _entries(formulas)
        model = Model(entries, variables=_flattened(given))
    return Compiled(_Recipe(model, shape, tuple(model.variables if arguments is None else given)))


class Compiled:
    """What `compile` gives. Any number of threads may call it at once.

    It works in doubles, by IEEE 754, so a pole gives an infinity and `sqrt(-1.0)` a NaN. With a complex argument, or
    with `I` in a formula, it works in complex numbers.
    """

    def __init__(self, recipe: _Recipe) -> None:
        self._recipe = recipe
        known = recipe.names
        _check_distinct(known)
        if missing := sorted(set(recipe.model.variables).difference(known)):
            raise InvalidError(f"`{missing[0]}` is in the formula, and is not among the arguments")
        self._shape = recipe.shape + (len(recipe.variables),) * recipe.order
        self._kernel: Kernel | None = None  # None if the formula is complex.
        if recipe.order > 0:
            dense = None if recipe.is_sparse else self._shape
            self._kernel = Kernel.of_derivatives(
                recipe.model, recipe.arguments, recipe.variables, recipe.order == 2, dense
            )
        elif "I" not in known and recipe.model._has_imaginary_unit():
            _ = self._complex_kernel
        else:
            self._kernel = Kernel.of_values(recipe.model, recipe.arguments, recipe.shape)

    @property
    def arguments(self) -> tuple[Argument, ...]:
        """For each argument its variable, or the variables of its vector."""
        return self._recipe.arguments

    @property
    def __signature__(self) -> inspect.Signature:
        """`curve_fit` counts the parameters here."""
        kind = inspect.Parameter.POSITIONAL_ONLY
        positional = [inspect.Parameter(f"x{place}", kind) for place in range(len(self.arguments))]
        return inspect.Signature([*positional, inspect.Parameter("out", inspect.Parameter.KEYWORD_ONLY, default=None)])

    @property
    def pattern(self) -> list[tuple[int, int]]:
        """For a derivative, the row and the column of each entry that may not be zero."""
        return (self._kernel.pattern or []) if self._kernel else []

    def jacobian(self, variables: Names | None = None, *, sparse: bool = False) -> Compiled:
        """The derivatives, as a function of the same arguments. Their result has one more axis at its end.

        The `variables` default to those of the first vector, or else to all. With `sparse`, the result is a `csr_array`
        of SciPy's, and the arguments must be one point.
        """
        return self._derivative(1, variables, sparse)

    def gradient(self, variables: Names | None = None) -> Compiled:
        """The `jacobian`, as it is called for one formula."""
        return self._derivative(1, variables, False)

    def hessian(self, variables: Names | None = None, *, sparse: bool = False) -> Compiled:
        """The second derivatives of one formula, with two more axes; see `jacobian`."""
        return self._derivative(2, variables, sparse)

    def _derivative(self, order: int, variables: Names | None, is_sparse: bool) -> Compiled:
        recipe = self._recipe
        if recipe.order > 0:
            raise InvalidError("this is a derivative already; the function that it came from has a hessian")
        vectors = (argument for argument in recipe.arguments if not isinstance(argument, str))
        chosen = tuple(next(vectors, recipe.names) if variables is None else names(variables))
        _check_distinct(chosen)
        if missing := sorted(set(chosen).difference(recipe.names)):
            raise InvalidError(f"`{missing[0]}` is not among the arguments")
        return Compiled(replace(recipe, order=order, variables=chosen, is_sparse=is_sparse))

    def source(self, language: str) -> str:
        """The code of a function `f` in "c", "rust" or "python". That of a derivative fills in its `pattern`."""
        if self._kernel is None:
            raise InvalidError("code is written for real formulas only")
        return self._kernel.source(language)

    def __call__(self, *arguments: ArrayLike | Number | Sequence[Number], out: NDArray[Any] | None = None) -> Any:
        """The value. `out` takes it in place of a new array, and must have its shape."""
        value = self._kernel.at_once(arguments) if self._kernel and out is None else None
        if value is None:
            value = self._broadcast(self._columns(arguments), out)
        return self._as_sparse(value) if self._recipe.is_sparse else value

    def _columns(self, arguments: Sequence[Any]) -> list[NDArray[Any]]:
        """An array for each variable."""
        if len(arguments) != len(self.arguments):
            raise TypeError(f"{self!r} takes {len(self.arguments)} arguments, not {len(arguments)}")
        columns: list[NDArray[Any]] = []
        for wanted, argument in zip(self.arguments, arguments, strict=True):
            if isinstance(wanted, str):
                columns.append(_numeric(argument))
                continue
            vector = argument if isinstance(argument, list | tuple) else _numeric(argument)
            if np.isscalar(argument) or getattr(vector, "ndim", 1) == 0 or len(vector) != len(wanted):
                raise ValueError(f"expected a vector with a value for each of the {len(wanted)} variables of {self!r}")
            columns.extend(map(_numeric, vector))
        return columns

    def _broadcast(self, columns: list[NDArray[Any]], out: NDArray[Any] | None) -> Any:
        recipe = self._recipe
        shape = np.broadcast_shapes(*{column.shape for column in columns})
        if recipe.is_sparse and (shape or out is not None):
            raise ValueError("a sparse derivative takes one point at a time, and no `out`")
        own_shape = (len(self.pattern),) if recipe.is_sparse else self._shape
        # The kernel fills a run for each entry, so the axes of a derivative move to the end afterwards.
        first = len(recipe.shape)
        axes = [] if recipe.is_sparse else list(range(first, first + recipe.order))
        last = list(range(-len(axes), 0))
        wanted = recipe.shape + shape + own_shape[first:]
        if out is not None and not (isinstance(out, np.ndarray) and out.shape == wanted):
            raise ValueError(f"`out` must be an array of the shape {wanted}")
        if self._kernel is None or any(column.dtype.kind == "c" for column in columns):
            result = self._complex_values(columns, shape)
        elif out is not None and _can_fill(direct := np.moveaxis(out, last, axes) if axes else out, columns):
            self._kernel.fill([_contiguous(column, shape) for column in columns], direct)
            return out
        else:
            result = np.empty(own_shape + shape)
            self._kernel.fill([_contiguous(column, shape) for column in columns], result)
        result = np.moveaxis(result, axes, last) if axes else result
        if out is None:
            return result if result.ndim else result.item()
        np.copyto(out, result, casting="same_kind")
        return out

    @cached_property
    def _complex_kernel(self) -> Kernel:
        if self._recipe.order > 0:
            raise TypeError("a compiled derivative takes real arguments only")
        return Kernel.of_complex_values(self._recipe.model, self._recipe.names)

    def _complex_values(self, columns: list[NDArray[Any]], shape: tuple[int, ...]) -> NDArray[Any]:
        parts = np.empty((math.prod(self._shape), 2, *shape))
        self._complex_kernel.fill([_contiguous(part, shape) for z in columns for part in (z.real, z.imag)], parts)
        result = np.empty((len(parts), *shape), dtype=complex)
        result.real = parts[:, 0]
        result.imag = parts[:, 1]
        return result.reshape(self._shape + shape)

    @cached_property
    def _empty_matrix(self) -> Any:
        from scipy.sparse import csr_array

        width = len(self._recipe.variables)
        height = width if self._recipe.order == 2 else math.prod(self._recipe.shape)
        rows, columns = np.array(self.pattern, dtype=np.int32).reshape(-1, 2).T
        starts = np.searchsorted(rows, np.arange(height + 1)).astype(np.int32)
        return csr_array((np.zeros(len(rows)), columns.copy(), starts), shape=(height, width))

    def _as_sparse(self, values: NDArray[np.float64]) -> Any:
        # SciPy may change a matrix in place, so each has index arrays of its own.
        matrix = self._empty_matrix.copy()
        matrix.data = values
        return matrix

    def __reduce__(self) -> tuple[type[Compiled], tuple[_Recipe]]:
        return Compiled, (self._recipe,)

    def __repr__(self) -> str:
        shown = [each if isinstance(each, str) else f"[{_abridged(each)}]" for each in self.arguments]
        return f"<compiled {['function', 'Jacobian', 'Hessian'][self._recipe.order]} of ({_abridged(shown)})>"


def _abridged(words: Sequence[str]) -> str:
    return ", ".join(words if len(words) <= 8 else [*words[:3], "...", words[-1]])


def _numeric(argument: Any) -> NDArray[Any]:
    array = np.asarray(argument)
    if type(argument) is not np.ndarray and isinstance(argument, np.ndarray) and hasattr(argument, "mask"):
        return np.where(argument.mask, np.nan, array)
    if array.dtype.kind == "O" and not any(item is None or isinstance(item, str | bytes) for item in array.flat):
        array = array.astype(complex)  # Fractions, decimals, long integers and constant expressions.
        return array if array.imag.any() else array.real
    if array.dtype.kind not in "biufc":
        raise TypeError(f"expected numbers, not values of the type {array.dtype}")
    return array


def _contiguous(column: NDArray[Any], shape: tuple[int, ...]) -> NDArray[np.float64] | float:
    """What the kernel reads. An array of doubles that is so already is not copied."""
    if column.size == 1:
        return float(column.item())
    return np.require(column if column.shape == shape else np.broadcast_to(column, shape), np.float64, ["C", "A"])


def _can_fill(out: NDArray[Any], columns: list[NDArray[Any]]) -> bool:
    is_plain = out.dtype == np.float64 and out.flags.c_contiguous and out.flags.behaved
    return is_plain and not any(np.may_share_memory(out, column) for column in columns)
