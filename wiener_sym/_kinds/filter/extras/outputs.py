"""What comes out of a filter: the estimate and the error as processes, and the ratios of their powers."""

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import product
from typing import Any

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._errors import UnsupportedError
from wiener_sym._kinds.filter.extras.steps import HAS_SPECTRA
from wiener_sym._kinds.filter.givens import PartedGivens
from wiener_sym._kinds.process.continuous import PROCESS_CLASSES
from wiener_sym._kinds.process.process import Process
from wiener_sym._printing.labels import Label, name_tex
from wiener_sym._publishing import public
from wiener_sym._results.quantity import Checked, Need, Quantity, Shown, Slip
from wiener_sym._results.traits import LIKE_POWER, Meaning, Shape, Trait
from wiener_sym._summaries import labels
from wiener_sym._summaries.models import Line, spectrum_label, spectrum_lines
from wiener_sym._theory.filters import outputs
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.decibels import power_ratio
from wiener_sym._theory.spectra.statistics import Statistics, between

OUTPUT_SNR = Label("SNR_out", r"\text{SNR}_{\text{out}}")
PREDICTION_GAIN = labels.words("prediction gain")
_RATIO = (Trait.ON_REQUEST, Trait.RATIO)
_MEANS_RATIO = (Meaning.SNR, Meaning.DECIBELS)


def input_snr_label(*channel: str) -> Label:
    text, tex = "".join(f" of {name}" for name in channel), "".join(rf" \text{{ of }} {name_tex(x)}" for x in channel)
    return Label(f"SNR_in{text}", rf"\text{{SNR}}_{{\text{{in}}}}{tex}")


def _as_process(statistics: Statistics) -> Process:
    process = PROCESS_CLASSES[statistics.time](statistics.mixture, statistics.posed_under, statistics.name)
    vars(process)["_statistics"] = statistics
    return process


def _error_spectrum(solution: Solution) -> sp.Expr:
    """Where a shift keeps it from being rational, it is S_d - S_dx H* - H S_xd + H S_x H* as it stands."""
    if outputs.has_rational_error(solution):
        return solution_error(solution).spectrum
    problem, conditions = solution.problem, solution.solved_under
    H, mirrored = [branch.transfer for branch in solution.branches], problem.domain.mirrored
    shared = sp.Add(*(R.spectrum_expr(conditions) * mirrored(own) for R, own in zip(problem.crosses, H, strict=True)))
    pairs = product(range(len(H)), repeat=2)
    passed = (H[a] * problem.correlation(a, b).spectrum_expr(conditions) * mirrored(H[b]) for a, b in pairs)
    return sp.Add(problem.known_desired.spectrum_expr(conditions), -shared, -mirrored(shared), *passed)


def solution_error(solution: Solution) -> Statistics:
    return vars(solution).get("_error") or vars(solution).setdefault("_error", outputs.error_of_filter(solution))


def _error_spectrum_lines(solution: Solution) -> Iterator[Line]:
    label, formula = spectrum_label(outputs.name_of_error(solution.problem), solution.time), _error_spectrum(solution)
    if outputs.has_rational_error(solution):
        error = solution_error(solution)
        yield from spectrum_lines(label, formula, error.own, error.posed_under)
    else:
        yield label, formula, None


def _slips_in_error_spectrum(question: Any) -> Iterator[Slip]:
    solution = question.solved

    def of_estimate() -> sp.Expr:
        return outputs.estimate_of(solution).spectrum

    yield Slip("estimate-for-error", "This is the spectrum of the estimate, not of the error.", of_estimate)
    sentence = (
        "This is S_d less the estimate's spectrum, which is the error's only for the noncausal filter on all lags."
    )
    desired = partial(solution.problem.known_desired.spectrum_expr, solution.solved_under)
    yield Slip("difference-of-spectra", sentence, lambda: desired() - of_estimate())


def _parted_givens(solution: Solution) -> PartedGivens:
    conditions = solution.solved_under
    signal, noise = (
        tuple(tuple(between(a, b, conditions).record(conditions) for b in channels) for a in channels)
        for channels in zip(*outputs.parted(solution.problem), strict=True)
    )
    return PartedGivens(signal, noise)


def _slips_in_snr(question: Any) -> Iterator[Slip]:
    solution, is_input = question.solved, question.name == "input_snr"
    sentence = f"This is the SNR {'after' if is_input else 'before'} the filter."
    yield Slip("snrs-swapped", sentence, lambda: question.about("output_snr" if is_input else "input_snr").truth)
    sentence = "This has the whole power on top, and not that of the signal alone."
    yield Slip("noise-in-signal", sentence, question.changed(lambda ratio: 1 + ratio))
    if not is_input:
        sentence = "This is R_d(0)/MSE. The MSE holds the distortion of the signal too, and not only the noise."
        yield Slip("gain-for-snr", sentence, lambda: _prediction_gain(solution))
        sentence = "This is the improvement, which is the SNR after the filter over that before it."
        yield Slip("improvement-for-snr", sentence, lambda: question.truth / outputs.input_snrs(solution)[0])


def _prediction_gain(solution: Solution) -> sp.Expr:
    error = None if solution.has_infinite_error else solution.error
    return power_ratio(solution.desired_power, error, solution.solved_under, "The desired process and the error")


@public
class OutputQuantities:
    _solved: Solution

    @cached_property
    def estimate(self) -> Process:
        """The output of the filter, offset included, as a process that is correlated with the problem's own."""
        return _as_process(outputs.estimate_of(self._solved))

    @cached_property
    def error(self) -> Process:
        """The desired process less the estimate, as such a process."""
        return _as_process(solution_error(self._solved))

    def _passage(self) -> tuple[outputs.Passage, Conditions]:
        solution, conditions = self._solved, self._solved.solved_under.copy()
        if not solution.problem.has_one_channel:
            raise UnsupportedError("This filter has several channels. Use its estimate, or one item of its transfer.")
        wanders = not solution.problem.is_stationary
        return outputs.passage_of(solution.in_full.only_branch, conditions, shows_cancelling=wanders), conditions

    error_spectrum = Quantity[Solution, sp.Expr](
        "S_e(z), the spectrum of the error. Its mean over the frequency is the MSE, less any bias squared.",
        Shape.FUNCTION,
        value=_error_spectrum,
        needs=(
            Need(
                lambda solution: solution.problem.desired is not None and not solution.problem.power_only,
                "The error's spectrum needs that of the desired process, which was not given.",
            ),
            HAS_SPECTRA,
        ),
        check=Checked("error spectrum"),
        shown=Shown(lines=_error_spectrum_lines),
        traits=(Trait.ON_REQUEST, Trait.SPECTRUM, Trait.OF_FILTER),
        scaling=LIKE_POWER,
        aliases=("S_e",),
        meanings=(Meaning.SPECTRUM,),
        slips=_slips_in_error_spectrum,
    )
    input_snr = Quantity[Solution, Any](
        "The power of the part of x that comes from the sources of d, over that of the rest. It is a ratio.",
        Shape.NUMBER,
        value=outputs.input_snrs,
        check=Checked("input SNR", given=_parted_givens),
        label=lambda solution: tuple(input_snr_label(*mark) for mark in labels.marks(solution.problem.observed_names)),
        traits=(*_RATIO, Trait.PER_CHANNEL, Trait.WITHOUT_TAPS),
        aliases=("snr_in",),
        meanings=(*_MEANS_RATIO, Meaning.INPUT_SNR),
        slips=_slips_in_snr,
    )
    output_snr = Quantity[Solution, sp.Expr](
        "The same ratio for the estimate.",
        Shape.NUMBER,
        value=outputs.output_snr,
        check=Checked("output SNR", given=_parted_givens),
        label=lambda _: OUTPUT_SNR,
        traits=(*_RATIO, Trait.OF_FILTER),
        aliases=("snr", "SNR", "snr_out"),
        meanings=(*_MEANS_RATIO, Meaning.OUTPUT_SNR),
        slips=_slips_in_snr,
    )
    prediction_gain = Quantity[Solution, sp.Expr](
        "R_d(0)/MSE, as a ratio.",
        Shape.NUMBER,
        value=_prediction_gain,
        needs=(Need(lambda own: own.problem.desired is not None, "The gain needs R_d(0), which was not given."),),
        check=Checked("prediction gain"),
        label=lambda _: PREDICTION_GAIN,
        traits=(*_RATIO, Trait.OF_FILTER, Trait.FROM_ERROR),
        aliases=("coding_gain", "G_p"),
        meanings=_MEANS_RATIO,
    )
