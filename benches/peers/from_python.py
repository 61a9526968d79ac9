"""The races in which grasp too is called from Python, in the same process as its peer."""

import statistics
import timeit
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import inputs
import numexpr
import numpy as np
import symengine
import sympy
from timing import Row, fastest

import grasp


def python_diff(data: Path | None) -> Iterator[Row]:
    formulas = inputs.functions(data)
    peer = fastest(lambda: [str(symengine.sympify(text).diff("x")) for text in formulas])
    with warnings.catch_warnings(action="ignore"):
        own = fastest(lambda: [str(grasp.Expr(text).diff("x")) for text in formulas], 15)
    yield f"Python: parse, diff and print, {len(formulas)} formulas", "SymEngine", peer, own


def python_columns(data: Path | None) -> Iterator[Row]:
    """Each side makes a new array for its result."""
    numexpr.set_num_threads(1)
    rng = np.random.default_rng(6)
    times = []
    for text, ranges in inputs.physics(data):
        columns = {name: rng.uniform(low, high, 100_000) for name, low, high in ranges}
        source = text.replace("^", "**").replace("ln", "log").replace("asin", "arcsin")
        used = {name: column for name, column in columns.items() if name in grasp.Expr(text).variables}
        calls = [
            partial(eval, compile(source, "formula", "eval"), vars(np).copy(), columns),
            partial(numexpr.NumExpr(source, [(name, np.float64) for name in used]), *used.values()),
            partial(grasp.compile(text, list(used)), *used.values()),
        ]
        np.testing.assert_allclose(calls[2](), calls[0](), rtol=1e-6)
        times.append([fastest(call, 20) for call in calls])
    numpy, expression, own = map(statistics.geometric_mean, zip(*times, strict=True))
    yield "Python: 10^5 points, in columns", "NumPy", numpy, own
    yield "Python: 10^5 points, in columns", "numexpr", expression, own


def brusselator(state: list[Any], exp: Callable[[Any], Any]) -> list[Any]:
    """Two species that react and diffuse on a ring, at a rate that depends on one of them."""
    cells = len(state) // 2
    u, v = state[:cells], state[cells:]
    rates = []
    for k in range(cells):
        reaction = u[k] ** 2 * v[k] * exp(-1 / (1 + u[k]))
        rates.append(1 + reaction - 4 * u[k] + (u[k - 1] - 2 * u[k] + u[(k + 1) % cells]) / 50)
        rates.append(3 * u[k] - reaction + (v[k - 1] - 2 * v[k] + v[(k + 1) % cells]) / 50)
    return rates


def python_jacobian(_: Path | None) -> Iterator[Row]:
    """From a model that is built already to a function for its dense Jacobian. SymPy's cache starts empty."""
    for size in (10, 100):
        names = [f"y{k}" for k in range(size)]
        symbols, point = sympy.symbols(names), np.linspace(1, 2, size)
        theirs, ours = sympy.Matrix(brusselator(symbols, sympy.exp)), brusselator(list(grasp.symbols(names)), grasp.exp)
        by_sympy = partial(lambda model, state: sympy.lambdify([state], model.jacobian(state)), theirs, symbols)
        by_grasp = partial(lambda model, state: grasp.compile(model, [state]).jacobian(), ours, names)
        np.testing.assert_allclose(by_grasp()(point), by_sympy()(point))
        peer = min(timeit.repeat(by_sympy, sympy.core.cache.clear_cache, number=1, repeat=3))
        yield f"Python: a callable Jacobian, {size} equations", "SymPy", peer, fastest(by_grasp, 20)
