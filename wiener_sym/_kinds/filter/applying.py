"""Runs a filter over data, in floats.

The response is cut at lag 0, and the earlier side runs backwards. Each side is some first samples and a recursive
tail. The tail runs as a cascade of one pole and one zero at a time, since the rounded coefficients of a high order
would be another filter.
"""

import math
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, ctx

from wiener_sym._algebra.circle.two_sided import CircleSided, in_z
from wiener_sym._algebra.numeric.balls import accurate_ball, are_sharp, refine
from wiener_sym._algebra.scalars.field import plain_expr
from wiener_sym._algebra.scalars.inspection import plain_balls
from wiener_sym._errors import ModelError, UndecidedError, UnsupportedError
from wiener_sym._extras import ndarray, optional_module, require_no_parameters
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.means import constant_mean, drift_order

_FLOAT_BITS, _BITS_PER_ORDER = 60, 8
_BELOW_FLOATS = arb(2) ** -1200


class _Side(NamedTuple):
    """The samples ``first``, and after them gain times the product of (1 - zero/z)/(1 - pole/z). ``total`` is H(1)."""

    first: list[complex]
    gain: complex
    zeros: list[complex]
    poles: list[complex]
    total: complex


def estimates(solution: Solution, data: Any) -> ndarray:
    if solution.time.is_continuous:
        raise UnsupportedError(
            "apply() runs a filter in discrete time. In continuous time, give to_lti() to scipy.signal.lsim."
        )
    require_no_parameters(solution.parameters, "apply()")
    numpy, problem = optional_module("numpy", "export"), solution.problem
    series = _series_in(data, problem.observed_names)
    total = numpy.full(len(series[0]), complex(accurate_ball(solution.offset, _FLOAT_BITS)))
    for x, channel, branch in zip(series, problem.channels, solution.branches, strict=True):
        if channel.name in problem.wandering or drift_order(channel.mean):
            before, after = x[0], x[-1]
        else:
            before = after = complex(accurate_ball(plain_expr(constant_mean(channel.mean)), _FLOAT_BITS))
        H = in_z(branch.H)
        with numpy.errstate(all="ignore"):
            total += _run(_side(H, 0), x, before) + _run(_side(H.time_reversed(), 1), x[::-1], after)[::-1]
    if not numpy.isfinite(total).all():
        raise UnsupportedError("The estimates are outside the range of floats. Rescale the processes or the data.")
    return total if solution.has_complex_values or any(map(numpy.iscomplexobj, series)) else total.real.copy()


def _series_in(data: Any, names: Sequence[str]) -> list[ndarray]:
    """Give a series for each channel. The columns of a DataFrame go by their names, if they are the channels'."""
    numpy, is_table = optional_module("numpy", "export"), hasattr(data, "columns")
    if is_table and set(names) <= set(data.columns):
        data = data[list(names)]
    try:
        values = numpy.ma.filled(data.astype(complex), numpy.nan) if numpy.ma.is_masked(data) else numpy.asarray(data)
    except ValueError:
        raise ModelError(
            "The rows of the data differ in length. Give each channel the same number of values."
        ) from None
    if values.dtype.kind not in "biufc":
        values = _as_numbers(values)
    if not values.size:
        raise ModelError("The data are empty. Give at least one value.")
    rows = numpy.atleast_2d(values).T if values.ndim == 2 and (is_table or len(values) != len(names)) else values
    if values.ndim not in (1, 2) or len(rows := numpy.atleast_2d(rows)) != len(names):
        wanted = "one series of values" if len(names) == 1 else f"a series for each of {', '.join(names)}"
        raise ModelError(f"The filter takes {wanted}, and the data have the shape {values.shape}.")
    if len(missing := numpy.argwhere(~numpy.isfinite(rows))):
        channel, place = missing[0]
        raise ModelError(
            f"The value of {names[channel]} at position {place} is missing, NaN or infinite. Fill it in or cut it off."
        )
    return list(rows)


def _as_numbers(values: ndarray) -> ndarray:
    """Read objects such as fractions. NumPy would read text and dates too."""
    try:
        if values.dtype.kind == "O" and not any(isinstance(value, str | bytes) for value in values.flat):
            numbers = values.astype(complex)
            return numbers if numbers.imag.any() else numbers.real
    except (TypeError, ValueError, OverflowError):
        pass
    raise ModelError("The data must be numbers in a list, an array or a Series, with no text and none missing.")


def _side(H: CircleSided, start: int) -> _Side:
    """Describe the response from the lag ``start`` on."""
    order = H.series.causal.degree
    length = max(H.series.causal_length - order, start)

    def attempt() -> _Side | None:
        series, (scale,) = H.series.in_balls(), plain_balls([H.scale])
        samples = [acb(0)] * start + [acb(scale * value) for value in series.samples(range(start, length + order))]
        # Named constants can hide that a whole side is zero, and no precision would then make it sharp.
        if all(abs(value) < _BELOW_FLOATS for value in samples):
            return _Side([], 0, [], [], 0)
        A = acb_poly(list(series.causal))
        top = (acb_poly(samples[length:]) * A).coeffs()[:order]
        total = sum(samples[:length], acb(0)) + acb_poly(top)(1) / A(1)
        # The zeros are as sensitive as the poles, so the numerator needs many more digits than a float has.
        if any(samples) and not are_sharp([*samples, *top, total], _FLOAT_BITS + _BITS_PER_ORDER * order):
            return None
        while top and top[0].contains(0):
            samples.insert(length, acb(0))
            top.pop(0)
        poles = [p for f in H.causal_poles for p in _roots(plain_balls(f.poly.coefficients)) * f.power]
        first = samples[: len(samples) - order]
        return _Side(list(map(complex, first)), complex(top[0]) if top else 0, _roots(top), poles, complex(total))

    if (side := refine(attempt)) is None:
        raise UndecidedError("The filter cannot be evaluated at the highest working precision.")
    return side


def _roots(coefficients: Sequence[Any]) -> list[complex]:
    """Find the roots of a polynomial in 1/z. A change far below a float's precision parts any that coincide."""
    values = list(map(acb, coefficients))
    while values and values[-1].contains(0):
        values.pop()
    bits = _FLOAT_BITS + _BITS_PER_ORDER * len(values)
    with ctx.workprec(4 * bits):
        nearby = [(value.mid() * (1 + acb(2 + place).sqrt() / 2**bits)).mid() for place, value in enumerate(values)]
        roots = acb_poly(nearby[::-1]).roots(2.0**-_FLOAT_BITS, maxprec=16 * bits) if len(values) > 1 else []
    return list(map(complex, roots))


def _run(side: _Side, x: ndarray, level: complex) -> ndarray:
    """Filter data that were at that level before their start."""
    numpy, signal = optional_module("numpy", "export"), optional_module("scipy.signal", "export")
    change, delay = x - complex(level), len(side.first)
    output = level * side.total + signal.lfilter(side.first[: len(x)] or [0], [1], change)
    if side.gain and delay < len(x):
        output[delay:] += side.gain * signal.sosfilt(numpy.array(_sections(side)), change[: len(x) - delay])
    return output


def _sections(side: _Side) -> list[list[complex]]:
    """Give each pole its nearest zero. The next pole is the furthest from those so far, so that no stage is huge."""
    zeros, sections = list(side.zeros), []
    left = [(0.0, pole) for pole in side.poles]
    while left:
        _, pole = left.pop(max(range(len(left)), key=lambda place: left[place][0]))
        zero = zeros.pop(min(range(len(zeros)), key=lambda place: abs(zeros[place] - pole))) if zeros else 0
        sections.append([1, -zero, 0, 1, -pole, 0])
        left = [(score + math.log(abs(other - pole) or sys.float_info.min), other) for score, other in left]
    return sections
