"""What a plot shows of a process: its autocorrelation, and its spectrum with that function's roots."""

from dataclasses import replace

import sympy as sp

from wiener_sym._extras import require_no_parameters
from wiener_sym._plots.panels import STANDARD_PANELS
from wiener_sym._plots.subjects import Curve, Subject, subscript
from wiener_sym._plots.traces import UNFADING_LAGS, Trace, exact_zeros
from wiener_sym._theory.spectra.statistics import Statistics


def subject(process: Statistics) -> Subject:
    require_no_parameters(process.parameters, "A plot")
    time, S, lacks = process.time, process.own.rational, {}
    function = process.own.domain.just_outside(S, process.conditions.copy())
    trace = Trace(
        symbol=f"$R({sp.latex(time.lag)})$",
        variable=time.lag,
        function=function,
        zero_factors=exact_zeros(function.top),
        formula=lambda: process.autocorrelation,
    )
    if not process.own.is_rational:
        lacks = dict.fromkeys(("poles", "spectra"), "It has no rational spectrum")
        known = process.known_lags(UNFADING_LAGS)
        trace = replace(trace, given_lags=sorted({*known, *(-lag for lag in known)}), given=process.at_lags)
    if not process.is_stationary:
        lacks["impulse"] = "It is not stationary, so it has no autocorrelation"
    return Subject(
        title=f"Statistics of {subscript(process.name or 'x')}",
        time=time,
        panels=STANDARD_PANELS,
        symbol=f"$S({time.variable})$",
        traces=(trace,),
        curves=(Curve.of_spectrum("$S$", S),),
        is_complex=process.is_complex,
        is_stationary=process.is_stationary,
        title_of_traces="Autocorrelation",
        lacks=lacks,
    )
