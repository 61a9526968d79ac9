"""What all the races share."""

import timeit
from collections.abc import Callable

Row = tuple[str, str, float, float]  # the job, the peer, its seconds, and grasp's


def fastest(work: Callable[[], object], repeat: int = 5) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeat))
