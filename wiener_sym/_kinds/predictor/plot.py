"""What a plot shows of a linear predictor: its error filter, and the spectrum that it fits to the process."""

from wiener_sym._algebra.circle.two_sided import CircleSided
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._extras import require_no_parameters
from wiener_sym._kinds.filter.plot import surface_panel
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._plots.panels import STANDARD_PANELS
from wiener_sym._plots.response import Magnitude
from wiener_sym._plots.subjects import Curve, Subject, subscript
from wiener_sym._plots.traces import Trace, exact_zeros


def subject(predictor: Predictor) -> Subject:
    require_no_parameters(predictor.parameters, "A plot")
    time, observed = predictor.problem.time, predictor.problem.observed
    A, error, name = predictor.A, predictor.fir.error, subscript(predictor.problem.only_channel.name)
    curves = [Curve.of_spectrum(f"$S_{{{name}}}$", observed.rational)] if observed.is_rational else []
    if error == 0:
        # With no error left, the fitted spectrum is only lines.
        curves.append(Curve("$|A|^2$", Magnitude([(A, 2)]), is_response=True))
    else:
        curves.append(Curve(r"$\text{MSE}/|A|^2$", Magnitude([(Poly([error]), 1), (A, -2)]), is_response=True))
    return Subject(
        title=f"Prediction-error filter of order {predictor.order}",
        time=time,
        panels=STANDARD_PANELS,
        symbol="$A(z)$",
        traces=(Trace(symbol="$a(n)$", variable=time.instant, function=CircleSided(A), zero_factors=exact_zeros(A)),),
        curves=tuple(curves),
        is_complex=predictor.is_complex,
        on_request=surface_panel(predictor.fir),
    )
