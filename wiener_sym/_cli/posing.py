"""The problem that the options of solve pose: a signal in noise, or a whole model."""

from argparse import Namespace
from dataclasses import replace

import sympy as sp

from wiener_sym._errors import ParseError, WienerError, at
from wiener_sym._exercises.solving import named_channels, named_process
from wiener_sym._interface import statistics
from wiener_sym._interface.description import Description
from wiener_sym._interface.inputs import conditions_for
from wiener_sym._interface.model import parse_model
from wiener_sym._interface.problem import WienerProblem
from wiener_sym._interface.process import Process
from wiener_sym._printing.labels import statistic_label
from wiener_sym._publishing import entry_point
from wiener_sym._reading import read_statistic, read_transfer
from wiener_sym._symbols import DISCRETE, k


def source(text: str, name: str, assume: list[str]) -> Process:
    kind, formula = read_statistic(text)
    if kind == "variance":
        stated = statistics.white(formula.expr, assume)
    else:
        read = statistics.of_spectrum if kind == "spectrum" else statistics.of_correlation
        stated = read(formula, conditions_for(assume), auto=True)
    if kind == "autocorrelation" and formula.expr != 0 and not formula.expr.has(k):
        raise ParseError(
            "This is ambiguous: it may mean a variance or a correlation that is the same at every lag. "
            "For white noise, give the variance alone, or multiply it by delta(k)."
        )
    shown = formula.expr * sp.KroneckerDelta(k, 0) if kind == "variance" else formula.expr
    label = statistic_label("spectrum" if kind == "spectrum" else "correlation", name)
    description = Description.of_source(name, [(label, shown)], "sv", origin="options", time=DISCRETE)
    return replace(Process._from(stated), _name=name, _description=description)


@entry_point
def posed_problem(arguments: Namespace) -> WienerProblem:
    desired, observed = _in_noise(arguments) if arguments.model is None else _from_model(arguments)
    for option, shifted in (("predict", desired.advance), ("smooth", desired.delay)):
        if (text := getattr(arguments, option)) is not None:
            with at(f"--{option}"):
                desired = shifted(text)
    return WienerProblem(desired, observed)


def _from_model(arguments: Namespace) -> tuple[Process, Process | list[Process]]:
    if stray := [name for name in ("signal", "noise", "channel") if getattr(arguments, name) is not None]:
        raise WienerError(f"--{stray[0]} does not go with --model. State that process in a line of the model.")
    if arguments.estimate is None or arguments.observed is None:
        raise WienerError('--model needs --estimate and --from, as in: --estimate "s(n)" --from x')
    with at("--model"):
        model = parse_model(arguments.model, assume=arguments.assume)
    observed = arguments.observed if len(arguments.observed) > 1 else arguments.observed[0]
    return named_process("--estimate", arguments.estimate, model), named_channels("--from", observed, model)


def _in_noise(arguments: Namespace) -> tuple[Process, Process]:
    if arguments.estimate is not None or arguments.observed is not None:
        raise WienerError("--estimate and --from name processes of a model, so they need --model.")
    if arguments.signal is None:
        raise WienerError(
            'solve needs --signal, --model or an exercise file, as in: solve --signal "0.95^|k|" --noise 2'
        )
    with at("--signal"):
        desired = observed = source(arguments.signal, "s", arguments.assume)
    if arguments.channel is not None:
        with at("--channel"):
            observed = observed._filtered(read_transfer(arguments.channel, with_constant=True))
    if arguments.noise is not None:
        with at("--noise"):
            observed += source(arguments.noise, "v", arguments.assume)
    return desired, replace(observed, _description=observed._description.defined_as("x"))
