"""Writes docs/closed-forms.md from the package's own results: python tests/docs/closed_forms.py"""

import re
from pathlib import Path

import wiener_sym
from wiener_sym import continuous

PAGE = Path(__file__).parents[2] / "docs" / "closed-forms.md"

SETUP = """\
ar1 = Process.white("q").filter("s(n) = a s(n-1) + w(n)")
ar2 = Process.white("q").filter("s(n) = a_1 s(n-1) + a_2 s(n-2) + w(n)")
ma1 = Process.white("q").filter("s(n) = w(n) + b w(n-1)")
walk = Process.white("q").filter("s(n) = s(n-1) + w(n)")
ima = Process.white("q").filter("s(n) = s(n-1) + w(n) - theta w(n-1)")
sinusoid = Process.from_autocorrelation("P cos(omega_0 k)")
trend = Process.white(1).filter("1/(1 - L)^2")
airline = Process.white("q").filter("(1 + theta L)(1 + Theta L^12)/((1 - L)(1 - L^12))")
motion = "x(n+1) = x(n) + v(n) + w(n)/2; v(n+1) = v(n) + w(n); y = x + e; var(w) = lambda^2; var(e) = 1"
tracker = parse_model(motion, assume="0 < lambda < 8")
symbols = Process.white(1)
v = Process.white("r")
phase = continuous.Process.white("q").filter("1/s^3")"""

FORMS = {
    "Factor of a first-order spectrum": 'spectral_factor("r_0 + r_1 (z + 1/z)")',
    "AR(1) in white noise, two taps": "WienerProblem(ar1, ar1 + v).fir(2)",
    "AR(1) in white noise, noncausal": "WienerProblem(ar1, ar1 + v).noncausal()",
    "AR(1) in white noise, causal: the steady-state Kalman filter": "WienerProblem(ar1, ar1 + v).causal()",
    "AR(1) in white noise, one step ahead": "WienerProblem(ar1.advance(1), ar1 + v).causal()",
    "AR(1) with no noise, m steps ahead": 'WienerProblem(ar1.advance("m"), ar1).causal()',
    "MA(1) with no noise, one step ahead": "WienerProblem(ma1.advance(1), ma1).causal()",
    "MA(1) in white noise, causal": "WienerProblem(ma1, ma1 + v).causal()",
    "AR(2) with no noise, one step ahead": "WienerProblem(ar2.advance(1), ar2).causal()",
    "AR(2) in white noise, causal": "WienerProblem(ar2, ar2 + v).causal()",
    "A random walk in white noise, causal: exponential smoothing": "WienerProblem(walk, walk + v).causal()",
    "A random walk in white noise, noncausal": "WienerProblem(walk, walk + v).noncausal()",
    "IMA(1, 1) with no noise, m steps ahead": 'WienerProblem(ima.advance("m"), ima).causal()',
    "A sinusoid in white noise, two taps": "WienerProblem(sinusoid, sinusoid + v).fir(2)",
    "The alpha-beta tracker: position, with the gain alpha": 'WienerProblem(tracker["x"], tracker["y"]).causal()',
    "The alpha-beta tracker: speed, with the gain beta": 'WienerProblem(tracker["v"], tracker["y"]).causal()',
    "The Hodrick-Prescott filter": "WienerProblem(trend, trend + v).noncausal()",
    "The monthly airline model, two steps ahead": "WienerProblem(airline.advance(2), airline).causal()",
    "MA(1) from its last N samples": 'linear_predictor(ma1, "N")',
    "A missing sample of AR(1)": "WienerProblem(ar1, ar1).noncausal(exclude=[0])",
    "A missing sample of MA(1)": "WienerProblem(ma1, ma1).noncausal(exclude=[0])",
    "The decision-feedback equaliser of infinite length": (
        'WienerProblem(symbols, [symbols.filter("1 + b L") + v, symbols.delay(1)]).causal(two_sided=[0])'
    ),
    "Three integrators in white noise: the third-order loop": (
        'continuous.WienerProblem(phase, phase + continuous.Process.white("r")).causal()'
    ),
}

INTRODUCTION = f"""\
# Closed forms

The standard filters in symbols, each with the conditions under which it holds. `tests/docs/closed_forms.py` writes
this page from the package's results, and a test keeps it true. The processes are:

```python
from wiener_sym import Process, WienerProblem, continuous, linear_predictor, parse_model, spectral_factor

{SETUP}
```
"""


def results():
    names = {name: getattr(wiener_sym, name) for name in wiener_sym.__all__} | {"continuous": continuous}
    exec(SETUP, names)
    return {title: eval(call, names) for title, call in FORMS.items()}


def compact(markdown):
    """One display for each result, and the conditions under it."""
    displays, conditions = markdown.split("\n\nParameters: ")
    results, letters = (
        re.findall(r"(?s)begin\{aligned\}\n(.*?)\n\\end", half) for half in displays.partition("\nwhere\n")[::2]
    )
    rows = [*results, *(r"\text{where } " * (place == 0) + row for place, row in enumerate(letters))]
    lines = " \\\\\n".join(rows)
    return f"$$\n\\begin{{aligned}}\n{lines}\n\\end{{aligned}}\n$$\n\nFor {conditions.partition('Conditions: ')[2]}"


def page(found):
    sections = [INTRODUCTION]
    for title, result in found.items():
        _heading, body = result._repr_markdown_().split("\n", 1)
        sections.append(f"## {title}\n\n`{FORMS[title]}`\n\n{compact(body.strip())}\n")
    return "\n".join(sections)


if __name__ == "__main__":
    PAGE.write_text(page(results()), encoding="utf-8")
