import copy
import operator
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import grasp
from grasp import Expr

x, y = grasp.symbols("x y")


def test_operators_agree_with_fractions_and_leave_their_operands_alone():
    """Long expressions share buffers, so every one that was made on the way is checked at the end."""
    rng = random.Random(1)
    made = [(x, Fraction(3, 7)), (y, Fraction(-2)), (Expr(5), Fraction(5))]
    for _ in range(600):
        sides = [made[-rng.randint(1, 2)], rng.choice(made[:12])]
        rng.shuffle(sides)
        join = rng.choice([operator.add, operator.sub, operator.mul])
        if rng.random() < 0.1:
            made.append((-made[-1][0], -made[-1][1]))
        else:
            made.append((join(sides[0][0], sides[1][0]), join(sides[0][1], sides[1][1])))
        if rng.random() < 0.05:
            str(rng.choice(made)[0])
    assert len(made[-1][0].tokens()) > 500
    for expr, value in made:
        assert expr.subs(x=Fraction(3, 7), y=-2).to_fraction() == value


def test_a_derivative_is_the_same_whenever_it_is_read():
    """Its tokens are made on demand, or before the next operation, on whichever thread that runs."""

    def check(power):
        slopes = [(x**power * y).diff(x) for _ in range(3)]
        texts = [str(slopes[2]), str(slopes[0]), str(slopes[2] + 0), str(slopes[2]), str(slopes[1])]
        wanted = f"{power}*x^{power - 1}*y"
        assert texts == [wanted, wanted, wanted + " + 0", wanted, wanted]
        with grasp.assuming(x > 0):
            return (abs(x) * power).diff(x)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(check, range(3, 400))) == list(range(3, 400))


def test_a_long_expression_meets_itself():
    long = sum(k * x for k in range(100))
    assert (long * long - long).subs(x=1) == 4950**2 - 4950


def test_long_and_deep_expressions():
    total = sum(x**k for k in range(100_000))
    nested = x
    for _ in range(100_000):
        nested = 1 + x * nested
    assert total.subs(x=1) == 100_000
    assert nested.subs(x=1) == 100_001
    assert pickle.loads(pickle.dumps(nested)) == nested


def test_doubling_ends_at_the_limit():
    expr = x
    with grasp.limits(tokens=100_000), pytest.raises(grasp.LimitError):
        for _ in range(30):
            expr = expr * expr


def test_integers_of_any_size_go_both_ways():
    rng = random.Random(2)
    for bits in [*range(1, 140), 20_000]:
        value = Fraction(rng.choice([-1, 1]) * (2**bits - rng.randint(0, 1)), rng.getrandbits(bits) + 1)
        assert Expr(value).to_fraction() == value
        assert int(Expr(value.numerator)) == value.numerator
        assert hash(Expr(value)) == hash(value)


def test_floats_come_back_as_they_were():
    rng = random.Random(3)
    for value in [
        5e-324,
        1.7976931348623157e308,
        *(rng.uniform(-1, 1) * 10.0 ** rng.randint(-300, 300) for _ in range(200)),
    ]:
        assert float(Expr(value)) == value


@pytest.mark.parametrize(
    "value",
    [
        Expr("0.10 + max(x, pi)"),
        grasp.symbol("e") * grasp.Function("f")(x),
        grasp.integrate("x^n", x, steps=True),
        grasp.solve("a*x^2 = 1", x),
        grasp.solve("x^2 < 1"),
        grasp.limit("a^2*x", x, grasp.inf),
        grasp.series("exp(x)"),
        grasp.Matrix("[x, 1; 2, y]").inverse(),
        grasp.Matrix("[x, x; 2, 2]").pinv(),
        grasp.Model("r = x + e; r^2", variables="e"),
        grasp.Recurrence("a(n) = 2*a(n-1); a(0) = 1"),
        grasp.Lattice("(1,0) (0,1)", along="y", start=[2]),
        grasp.Triangulation("bb+b+"),
    ],
    ids=repr,
)
def test_pickles_and_copies(value):
    for twin in [pickle.loads(pickle.dumps(value)), copy.deepcopy(value)]:
        assert repr(twin) == repr(value)
        for attribute in ["conditions", "steps", "variables"]:
            assert getattr(twin, attribute, None) == getattr(value, attribute, None)


def test_a_pickle_of_the_first_release_opens():
    stored = b'cgrasp._engine\nrestore\n(V"[e] e*sin(x) + 0.10"\nNtR.'
    assert pickle.loads(stored).subs(e=2, x=0) == Fraction(1, 10)


def test_pickles_keep_what_was_defined():
    assert str(pickle.loads(pickle.dumps(grasp.Pairs("X = <Rx,Lx>"))).reduce("X<a,b>")) == "<b, a>"
    assert pickle.loads(pickle.dumps(grasp.Lattice("chebyshev-first", start=[2, y]))).section(0) == 2
