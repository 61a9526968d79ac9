import pytest

import grasp


@pytest.fixture
def names():
    """What the one-line cases may use."""
    import math
    from decimal import Decimal
    from fractions import Fraction

    import numpy as np

    symbols = dict(zip("abknxyz", grasp.symbols("a b k n x y z"), strict=True))
    own = {name: getattr(grasp, name) for name in grasp.__all__ if name not in ("abs", "min", "max", "round")}
    return own | symbols | {"grasp": grasp, "math": math, "np": np, "Decimal": Decimal, "Fraction": Fraction}
