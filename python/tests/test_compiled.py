import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize

import grasp

F = grasp.compile("x*sin(y) + 1", ["x", "y"])


def reference(x, y):
    return np.asarray(x, dtype=float) * np.sin(np.asarray(y, dtype=float)) + 1


def layouts():
    grid = np.random.default_rng(1).uniform(0, 9, (70, 70))
    unaligned = np.frombuffer(b"\0" + grid.tobytes(), offset=1).reshape(grid.shape)
    typed = [grid.astype(kind) for kind in [bool, "i1", "u8", "f2", "f4", ">f8", np.longdouble, object]]
    views = [grid.T, grid[::-1], grid[:, :1], grid[3], grid[:, 5], np.broadcast_to(2.0, grid.shape), unaligned]
    return [grid, *typed, *views, grid.tolist(), 2, 0.5, np.float32(3), np.array(4.0), np.ones((2, 1, 1))]


def test_any_type_and_stride_broadcasts_as_in_numpy():
    for x in layouts():
        for y in layouts():
            assert_allclose(F(x, y), reference(x, y), rtol=1e-13, atol=1e-14, strict=True)


def test_out_takes_any_stride_and_may_be_an_argument():
    x = np.linspace(0, 1, 10_000)
    for out in [np.empty(10_000), np.empty(20_000)[::-2], np.empty(10_000, "f4"), np.empty(10_000, complex)]:
        assert F(x, 2, out=out) is out
        assert_allclose(out, reference(x, 2), rtol=1e-6)
    wanted = reference(x[1:], x[:-1])
    assert_allclose(F(x[1:], x[:-1], out=x[1:]), wanted)
    assert_allclose(F.gradient()([1, 2, 3], 0, out=np.full((3, 2), 7.0)), [[0, 1], [0, 2], [0, 3]])


def test_contiguous_doubles_are_not_copied():
    x, out = np.ones((2, 10**6))
    tracemalloc.start()
    F(x, x, out=out)
    F(x, 1, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 10


def test_complex_values_agree_with_numpy():
    z = np.random.default_rng(2).normal(size=(50, 2)) @ [1, 1j]
    values = grasp.compile(["sqrt(z)*exp(I*t)", "abs(z)"], ["z", "t"])(z, 0.5)
    assert_allclose(values, [np.sqrt(z) * np.exp(0.5j), abs(z)])


def test_masked_values_become_nan():
    assert_allclose(F(np.ma.array([1.0, 2.0], mask=[False, True]), 0.0), [1, np.nan])


def test_threads_share_a_function_and_processes_get_a_pickle():
    x = np.linspace(0, 1, 50_000)
    with ThreadPoolExecutor(4) as pool:
        assert_allclose(list(pool.map(lambda k: F(x, k), range(16))), [reference(x, k) for k in range(16)])
    assert_allclose(pickle.loads(pickle.dumps(F.gradient()))(2, 0), [0, 2])


@pytest.mark.parametrize(("method", "sparse"), [("trust-exact", False), ("Newton-CG", False), ("trust-constr", True)])
def test_minimize(method, sparse):
    x = grasp.symbols(f"x{k}" for k in range(12))
    f = grasp.compile(sum(100 * (b - a**2) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:], strict=False)), [x])
    start = np.linspace(0.5, 1.5, 12)
    assert_allclose(f.gradient()(start), optimize.rosen_der(start))
    assert_allclose(f.hessian()(start), optimize.rosen_hess(start))
    found = optimize.minimize(f, start, jac=f.gradient(), hess=f.hessian(sparse=sparse), method=method, tol=1e-10)
    assert_allclose(found.x, 1, rtol=1e-5)


@pytest.mark.parametrize("sparse", [False, True])
def test_least_squares(sparse):
    f = grasp.compile(["x^2 + y - c", "x - y + 1", "y - 3"], [["x", "y"], "c"])
    assert_allclose(optimize.least_squares(f, [1, 1], f.jacobian(sparse=sparse), args=(7,)).x, [2, 3], rtol=1e-6)


def test_curve_fit():
    t = np.linspace(0, 4, 30)
    f = grasp.compile("a*exp(-k*t)", "t a k")
    assert_allclose(optimize.curve_fit(f, t, 3 * np.exp(-t / 2), [1, 1], jac=f.jacobian("a k"))[0], [3, 0.5])


@pytest.mark.parametrize(("method", "sparse"), [("Radau", False), ("Radau", True), ("BDF", True), ("LSODA", False)])
def test_solve_ivp(method, sparse):
    """Robertson's reactions, with the values at t = 40 that are published for them."""
    rates = grasp.compile("u = 0.04*a - 1e4*b*c; v = 3e7*b^2; [-u, u - v, v]", ["t", ["a", "b", "c"]])
    jacobian = rates.jacobian(sparse=sparse)
    path = integrate.solve_ivp(rates, (0, 40), [1, 0, 0], method, jac=jacobian, rtol=1e-8, atol=1e-12)
    assert_allclose(path.y[:, -1], [0.7158271, 9.185535e-6, 0.2841637], rtol=1e-5)


def test_curve_fit_counts_the_parameters():
    line = grasp.compile("a*t + b", ["t", "a", "b"])
    assert_allclose(optimize.curve_fit(line, [0, 1, 2, 3], [1, 3, 5, 7.001], jac=line.jacobian("a b"))[0], [2, 1], 1e-3)


def test_a_list_that_holds_itself_is_refused():
    formulas = []
    formulas.append(formulas)
    with pytest.raises(grasp.InvalidError, match="nested"):
        grasp.compile(formulas)
