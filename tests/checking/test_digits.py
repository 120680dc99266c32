from decimal import Decimal, localcontext
from functools import cache

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from wiener_sym import Process, WienerProblem

quick = settings(derandomize=True, deadline=None, max_examples=40, database=None)
models = st.tuples(st.sampled_from(["-0.9", "0.3", "0.6", "0.95"]), st.sampled_from(["0.1", "1", "2", "30"]))
FORMS = [
    ("causal", "mse", "{mse}"),
    ("causal", "poles", "{pole}"),
    ("causal", "transfer", "{gain}/(1 - ({pole}) z^-1)"),
    ("causal", "difference_equation", "y(n) = ({pole}) y(n-1) + {gain} x(n)"),
    ("causal", "impulse_response", "{gain} ({pole})^n u(n)"),
    ("noncausal", "impulse_response", "{peak} ({pole})^|n|"),
    ("noncausal", "transfer", "{drive}/({variance} (1 - ({pole})/z)(1 - ({pole}) z))"),
]


@cache
def solved(kind, a, r):
    signal = Process.from_autocorrelation(f"({a})^|k|")
    return getattr(WienerProblem(signal, signal + Process.white(r)), kind)()


def by_formula(a, r):
    with localcontext(prec=90):
        a, r = Decimal(a), Decimal(r)
        drive = 1 - a * a
        middle = drive + r * (1 + a * a)
        root = (middle**2 - 4 * a * a * r * r).sqrt()
        variance = (middle + root) / 2
        gain, pole = 1 - r / variance, a * r / variance
        return {"mse": r * gain, "gain": gain, "pole": pole, "peak": drive / root, "drive": drive, "variance": variance}


def verdict(model, form, values, digits):
    kind, name, template = form
    answer = template.format(**{key: f"{value:.{digits - 1}e}" for key, value in values.items()})
    return solved(kind, *model).check(**{name: answer})[name].verdict


@quick
@given(models, st.sampled_from(FORMS), st.integers(1, 6) | st.integers(1, 60))
def test_the_true_answer_is_accepted_to_any_number_of_digits(model, form, digits):
    values = by_formula(*model)
    if digits == 1 and "/({variance}" in form[2]:
        # A ratio of two one-digit numbers can be far off as printed, and is then wrong.
        above, below = (Decimal(f"{values[key]:.0e}") / values[key] for key in ("drive", "variance"))
        assume(abs(above / below - 1) < Decimal("0.1"))
    assert verdict(model, form, values, digits) in ("exact", "rounded")


@quick
@given(models, st.sampled_from(FORMS[:-1]), st.integers(3, 20), st.integers(26, 500), st.booleans(), st.data())
def test_a_number_that_is_moved_is_not(model, form, digits, per_mille, upward, data):
    values = by_formula(*model)
    moved = data.draw(st.sampled_from([key for key in values if f"{{{key}}}" in form[2]]))
    values[moved] *= 1 + Decimal(per_mille if upward else -per_mille) / 1000
    assert verdict(model, form, values, digits) == "wrong"
