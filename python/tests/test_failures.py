import pickle
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import grasp

# It has two prime factors of 50 digits, which is far out of reach.
HARD = "(10^49 + 9)*(10^50 + 151)"


def test_a_syntax_error_has_its_place_in_characters():
    with pytest.raises(grasp.ParseError) as caught:
        grasp.Expr("π + * 3")
    assert isinstance(caught.value, ValueError)
    assert (caught.value.text, caught.value.span) == ("π + * 3", (4, 5))
    assert str(caught.value).endswith("\n    π + * 3\n        ^")
    assert pickle.loads(pickle.dumps(caught.value)).span == (4, 5)


def test_a_slip_is_a_warning_at_the_line_of_the_caller():
    with pytest.warns(grasp.SlipWarning) as caught:
        grasp.diff("e^2x")
    assert (caught[0].filename, caught[0].message.suggestion) == (__file__, "e^(2*x)")


def test_what_is_not_proved_is_a_warning():
    with pytest.warns(grasp.UnprovedWarning) as caught:
        assert float(grasp.Expr("exp(-1000)")) == 0
    assert caught[0].message.kind == "Underflow"


def test_limits_hold_within_their_block():
    with grasp.limits(bits=64), pytest.raises(grasp.LimitError) as caught:
        grasp.Expr("3^100").subs()
    assert caught.value.reason == "bits"
    assert grasp.Expr("3^100").subs() == 3**100


def test_assumptions_nest_and_stay_with_their_thread():
    x, y = grasp.symbols("x y")
    both = abs(x) + abs(y)
    with grasp.assuming(x > 0), ThreadPoolExecutor() as pool:
        with grasp.assuming("y < 0"):
            assert both.simplify() == x - y
        assert both.simplify() == x + abs(y)
        assert pool.submit(both.simplify).result() == both
        assert abs(x) != x
    with grasp.assuming(*grasp.apart("1/(x*(x + a))", x).conditions):
        assert grasp.apart("1/(x*(x + a))", x).conditions == ()


def factor_for_ever():
    with grasp.limits(steps=10**13):
        grasp.prime_factors(HARD)


def evaluate_for_ever():
    x = grasp.symbol("x")
    grasp.compile(sum(grasp.gamma(x + k) for k in range(3000)))(np.linspace(1, 2, 10**7))


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs a timer that sends a signal")
@pytest.mark.parametrize("work", [factor_for_ever, evaluate_for_ever])
def test_ctrl_c_stops_long_work(work):
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.5)
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert grasp.prime_factors(12) == {2: 2, 3: 1}


def test_other_threads_run_during_long_work():
    """With the lock held, this thread could not wake even once."""

    def work():
        with grasp.limits(steps=500_000_000), pytest.raises(grasp.LimitError):
            grasp.prime_factors(HARD)

    worker = threading.Thread(target=work)
    worker.start()
    wakings = 0
    while worker.is_alive():
        time.sleep(0.001)
        wakings += 1
    assert wakings > 20
