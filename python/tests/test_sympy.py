import random
import subprocess
import sys

import pytest
import sympy as sp

import grasp

x, y, k, n = sp.symbols("x y k n")
f = sp.Function("f")

ALIKE = [
    ("x^2*sin(x) - 3/4*y", x**2 * sp.sin(x) - 3 * y / 4),
    ("-x/(2*sqrt(y))", -x / (2 * sp.sqrt(y))),
    ("pi + e*I", sp.pi + sp.E * sp.I),
    ("10^40/3", sp.Rational(10**40, 3)),
    ("abs(x) + ceil(y) + conj(x) + mod(x, 3)", sp.Abs(x) + sp.ceiling(y) + sp.conjugate(x) + sp.Mod(x, 3)),
    ("max(1, x, y)", sp.Max(x, y, 1)),
    ("atan2(y, x) + lambertw(x, -1) + harmonic(n, 2)", sp.atan2(y, x) + sp.LambertW(x, -1) + sp.harmonic(n, 2)),
    ("n!*binomial(n, k)", sp.factorial(n) * sp.binomial(n, k)),
    ("x < y", x < y),
    ("if(and(x > 0, y > 0), x, if(x == y, 1, 2))", sp.Piecewise((x, (x > 0) & (y > 0)), (1, sp.Eq(x, y)), (2, True))),
    ("sum(1/k, k, 1, n)", sp.Sum(1 / k, (k, 1, n))),
    ("f(x, 2*y)", f(x, 2 * y)),
    ("f''(x)", f(x).diff(x, 2)),
    ("f'2(x, y)", f(x, y).diff(y)),
    ("2*x*f'(x^2)", f(x**2).diff(x)),
    ("rootof(x^5 - x - 1, x, 1)", sp.CRootOf(x**5 - x - 1, 0)),
]


@pytest.mark.parametrize(("text", "theirs"), ALIKE)
def test_both_ways(text, theirs):
    ours = grasp.Expr(text, functions="f")
    assert sp.sympify(ours) == theirs
    assert grasp.Expr(theirs) == ours


@pytest.mark.parametrize(
    "text",
    [
        "cbrt(x) + root(x, 5) + root(x, 4) + sqrt(3, x)",
        "round(x) + round(-5/2) + (x < y) + not(x)",
        "log(x, 3) + ln(x) + log2(x) + log10(x) + log1p(x) + expm1(x) + hypot(x, y)",
        "acot(x) + asec(x) + acsc(x) + acoth(x) + asech(x) + acsch(x)",
        "loggamma(x) + digamma(x) + polygamma(2, x) + erfc(x) + arg(x) + sign(x)",
        "sum(k, k, 5, 1) + product(k + x, k, 1, 3)",
        "rootsum(r^3 - r - 1, r, x/(r + 2))",
        *(f"rootof(t^5 - t + 3, t, {place})" for place in range(1, 6)),
    ],
)
def test_values_survive_where_conventions_differ(text):
    ours = grasp.Expr(text)
    theirs = sp.sympify(ours)
    for at in [sp.Rational(-7, 3), sp.Rational(2, 5)]:
        wanted = pytest.approx(complex(ours.subs(x=at, y=1)))
        assert complex(theirs.subs({x: at, y: 1}).doit().evalf()) == wanted
        assert complex(grasp.Expr(theirs).subs(x=at, y=1)) == wanted


def test_random_trees_keep_their_values():
    rng = random.Random(1)
    for _ in range(150):
        parts = [x, y, sp.pi, sp.Rational(rng.randint(-9, 9), 4) + 3]
        for _ in range(6):
            a, b = rng.choices(parts, k=2)
            parts.append(
                rng.choice([a + b, a - 2 * b, -a * b, a / (b**2 + 1), sp.cos(a), (a**2 + 2) ** -sp.Rational(2, 3)])
            )
        ours = grasp.Expr(parts[-1])
        wanted = pytest.approx(float(parts[-1].subs({x: 0.75, y: -1.5})))
        assert float(ours.subs(x=0.75, y=-1.5)) == wanted
        assert float(sp.sympify(ours).subs({x: 0.75, y: -1.5})) == wanted


def test_no_name_is_read_as_text():
    e, gamma, S = sp.symbols("e gamma S")
    theirs = e * sp.E + gamma * sp.gamma(S)
    assert sp.sympify(grasp.Expr(theirs)) == theirs
    with pytest.raises(grasp.InvalidError):
        grasp.Expr(sp.Symbol("x + 1"))


def test_symbols_stay_apart():
    assert len(grasp.Expr(sp.Dummy("u") - sp.Dummy("u")).variables) == 2
    with pytest.raises(grasp.InvalidError, match="two different symbols"):
        grasp.Expr(x - sp.Symbol("x", positive=True))


@pytest.mark.parametrize("theirs", [sp.besselj(0, x), sp.oo, sp.Integral(x, x), sp.Symbol("A", commutative=False)])
def test_what_has_no_counterpart_is_refused(theirs):
    with pytest.raises(grasp.UnsupportedError):
        grasp.Expr(theirs)


def test_sympy_serves_as_any_argument():
    assert grasp.integrate(sp.exp(-x), x, 0, sp.oo) == 1
    assert grasp.Expr(sp.Sum(k, (k, 5, 1))) == -9
    assert grasp.Expr(sp.Float(0.1) * x) == grasp.Expr("x/10")
    assert grasp.solve(sp.Eq(x**2, 4), x) == [-2, 2]
    assert grasp.compile(sp.Matrix([[x, y]]), [x, y])(1, 2).tolist() == [[1, 2]]
    assert sp.sympify(grasp.Matrix(sp.Matrix([[x, 1], [0, 1]])).inverse()) == sp.Matrix([[1 / x, -1 / x], [0, 1]])


def test_depth_needs_no_recursion():
    deep = x
    for _ in range(5000):
        deep = sp.sin(deep, evaluate=False)
    assert len(grasp.Expr(deep).tokens()) == 5001


def test_sympy_and_scipy_are_optional():
    program = "import sys; sys.modules.update(sympy=None, scipy=None); import grasp; grasp.compile(grasp.Expr(1j))()"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_equations_that_sympy_has_decided():
    assert grasp.solve([sp.Eq(x + 1, x), x - 2], x) == []
    assert grasp.solve([sp.Eq(x, x), x - 2], x) == [2]
    assert grasp.solve(sp.Eq(x, x), x).free == ["x"]
