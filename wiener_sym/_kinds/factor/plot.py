"""What a plot shows of a spectral factorization: the minimum-phase factor, and the spectrum."""

from wiener_sym._extras import require_no_parameters
from wiener_sym._plots.panels import STANDARD_PANELS
from wiener_sym._plots.response import Magnitude
from wiener_sym._plots.subjects import Curve, Subject
from wiener_sym._plots.traces import Trace
from wiener_sym._theory.spectra.factorization import Factorization


def subject(factor: Factorization) -> Subject:
    require_no_parameters(factor.parameters, "A plot")
    time, curves = factor.time, [Curve.of_spectrum("$S = |S^+|^2$", factor.S)]
    if not time.is_continuous:
        curves.append(Curve("innovation variance", Magnitude([([factor.sigma_squared], 1)])))
    trace = Trace(
        symbol=f"$s^+({time.instant})$",
        variable=time.instant,
        function=factor.M,
        zero_factors=lambda: factor.zero_factors,
        scale=factor.gain,
        fades=factor.is_stationary,
        formula=lambda: factor.gain * factor.domain.time_function(factor.M, factor.conditions.copy(), time.instant),
    )
    return Subject(
        title="Spectral factor",
        time=time,
        panels=STANDARD_PANELS,
        symbol=f"$S^+({time.variable})$",
        traces=(trace,),
        curves=tuple(curves),
        is_complex=factor.is_complex,
        is_stationary=factor.is_stationary,
    )
