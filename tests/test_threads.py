"""The public interface from several threads at once."""

import multiprocessing
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import pytest
import sympy as sp
from oracle import Spectra, power

from wiener_sym import Process, WienerProblem
from wiener_sym._progress import listening

DENOMINATOR = [1, -1.1, 0.5, -0.1, 0.05]


def causal(noise):
    s = Process.white().filter(([1], DENOMINATOR))
    return WienerProblem(s, s + Process.white(noise)).causal()


def by_fft(noise):
    return Spectra.in_noise(power([1], DENOMINATOR), noise).causal()[1]


@pytest.fixture(autouse=True)
def threads_switch_often_and_leave_the_precisions_alone():
    interval, before = sys.getswitchinterval(), (mpmath.mp.prec, flint.ctx.prec)
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)
    assert (mpmath.mp.prec, flint.ctx.prec) == before


def test_solving_verifying_checking_and_printing():
    def job(noise):
        f = causal(noise)
        digits = 30 + 70 * (noise % 2)
        assert f.verify(digits).digits >= digits
        assert f.check(mse=f"{by_fft(noise):.6f}").ok
        assert f"{by_fft(noise):.3f}"[:4] in repr(f)
        return float(sp.N(f.mse, 200))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(job, range(1, 9))) == pytest.approx(list(map(by_fft, range(1, 9))))


def test_one_result_shared_between_threads():
    f = causal(11)
    names = ["mse", "poles", "derivation", "impulse_response", "reduction_db", "conditions"] * 3
    with ThreadPoolExecutor(6) as pool:
        values = list(pool.map(lambda name: getattr(f, name), names))
    assert all(first is later for first, later in zip(values, values[6:], strict=False))
    assert float(values[0]) == pytest.approx(by_fft(11))


def test_verify_never_touches_the_precision_that_other_threads_see():
    seen = set()
    with listening(lambda activity, slow: seen.add(mpmath.mp.prec)):
        s = Process.white().filter(([1], [1, *[0] * 44, -0.5]))
        assert WienerProblem(s, s + Process.white()).noncausal().verify().ok
    assert seen == {53}


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_process_forked_while_a_thread_computes_can_compute():
    busy = threading.Event()

    def compute():
        with listening(lambda activity, slow: busy.set()):
            causal(12).verify(200)

    thread = threading.Thread(target=compute)
    thread.start()
    busy.wait()
    child = multiprocessing.get_context("fork").Process(target=causal, args=(13,), daemon=True)
    child.start()
    child.join(120)
    thread.join()
    assert child.exitcode == 0
