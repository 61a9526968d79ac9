"""The plain data that operations give. Pickles name these classes and their fields, so neither may be renamed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ._engine import Expr

if TYPE_CHECKING:
    from typing_extensions import Self

_K = TypeVar("_K")
_V = TypeVar("_V")

_LATEX_SIGNS = {"!=": r"\ne", "<=": r"\le", ">=": r"\ge", "==": "="}


def _latex(value: object) -> str:
    """A value within a formula."""
    if isinstance(value, dict):
        name = {key: Expr(key, variables=key).latex() if isinstance(key, str) else _latex(key) for key in value}
        return r"\left\{" + r",\ ".join(f"{name[key]}: {_latex(item)}" for key, item in value.items()) + r"\right\}"
    if isinstance(value, list | tuple):
        return r"\left[" + r",\ ".join(map(_latex, value)) + r"\right]"
    if isinstance(value, float | complex | int):
        return str(value).replace("inf", r"\infty").replace("j", "i")
    return value.latex() if isinstance(value, Expr | Condition | Interval | Series) else str(value)


class _Mathematics:
    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {_latex(self)}$"


@dataclass(frozen=True, repr=False)
class Condition(_Mathematics):
    """That `expr` stands in a `relation` to zero, such as ">" or "!=". The relation may also be "real"."""

    expr: Expr
    relation: str

    def latex(self) -> str:
        """The condition as a LaTeX formula."""
        sign = _LATEX_SIGNS.get(self.relation, self.relation)
        return self.expr.latex() + (r" \in \mathbb{R}" if sign == "real" else f" {sign} 0")

    def __repr__(self) -> str:
        return f"{self.expr} is real" if self.relation == "real" else f"{self.expr} {self.relation} 0"


@dataclass(frozen=True, repr=False)
class Formula:
    """An expression, or an equation between its `sides`."""

    sides: Sequence[Expr]
    text: str
    latex: str

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Step:
    """A sentence, in which formulas stand between backticks, and the formulas that follow it."""

    text: str
    formulas: Sequence[Formula]


@dataclass(frozen=True, repr=False)
class Steps:
    """A worked solution: a sequence of `Step`s, which is also there as `text`, `markdown` and a LaTeX `document`."""

    _steps: Sequence[Step]
    text: str
    markdown: str
    document: str
    _body: str

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, index: int) -> Step:
        return self._steps[index]

    def __iter__(self) -> Iterator[Step]:
        return iter(self._steps)

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.markdown

    def _repr_latex_(self) -> str:
        return self._body


@dataclass(frozen=True, repr=False)
class Picture:
    """A drawing, which a notebook shows."""

    svg: str

    def __repr__(self) -> str:
        return f"<Picture of {len(self.svg)} characters of SVG>"

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True)
class Caveats:
    """What a result relies on, and how it was found."""

    conditions: tuple[Condition, ...] = ()
    notes: tuple[str, ...] = ()
    steps: Steps | None = None


class _Result(_Mathematics):
    _caveats = Caveats()

    def _relying_on(self, caveats: Caveats) -> Self:
        self._caveats = caveats
        return self

    @property
    def conditions(self) -> tuple[Condition, ...]:
        """The conditions under which this result holds."""
        return self._caveats.conditions

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on what this result assumes or leaves out."""
        return self._caveats.notes

    @property
    def steps(self) -> Steps | None:
        """The worked solution, if it was asked for with `steps=True`."""
        return self._caveats.steps


class List(_Result, list[_V], Generic[_V]):
    """A list with its `conditions`."""


class Dict(_Result, dict[_K, _V], Generic[_K, _V]):
    """A dictionary with its `conditions`. A symbol finds the entry of its name."""

    def __missing__(self, key: Any) -> _V:
        name: Any = str(key)
        if isinstance(key, Expr) and name in self:
            return self[name]
        raise KeyError(key)


class Float(_Result, float):
    """An infinity with its `conditions`."""


class Solution(List[Any]):
    """What `solve` gives.

    `counter` is the variable that stands for any integer, if the solutions come in families. `free` has the unknowns
    that can be chosen freely, if there are infinitely many solutions in that way.
    """

    counter: str | None = None
    free: Sequence[str] = ()


@dataclass(frozen=True, repr=False)
class Interval(_Mathematics):
    """The values of a variable from `low` to `high`, either of which may be infinite."""

    variable: str
    low: Expr | float
    high: Expr | float
    includes_low: bool
    includes_high: bool

    def latex(self) -> str:
        """The interval as a LaTeX formula."""
        first, second = (r"\le" if included else "<" for included in (self.includes_low, self.includes_high))
        name = Expr(self.variable, variables=self.variable).latex()
        return f"{_latex(self.low)} {first} {name} {second} {_latex(self.high)}"

    def __repr__(self) -> str:
        first, second = ("<=" if included else "<" for included in (self.includes_low, self.includes_high))
        return f"{self.low} {first} {self.variable} {second} {self.high}"


@dataclass(repr=False)
class Series(_Result):
    """The first `terms` of a function at a point, their sum as `value`, and the order of the `remainder`."""

    terms: list[Expr]
    value: Expr
    remainder: Expr
    _text: str
    _formula: str

    def latex(self) -> str:
        """The series as a LaTeX formula."""
        return self._formula

    def __repr__(self) -> str:
        return self._text
