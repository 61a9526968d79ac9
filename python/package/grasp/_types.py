"""What the arguments may be."""

from collections.abc import Iterable
from typing import SupportsComplex, SupportsFloat, TypeAlias

from ._engine import Expr

Number: TypeAlias = complex | SupportsFloat | SupportsComplex
Like: TypeAlias = Expr | str | Number
Name: TypeAlias = Expr | str
Names: TypeAlias = Name | Iterable[Name]
