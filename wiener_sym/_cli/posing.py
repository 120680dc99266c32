"""The problem that the options of solve pose: a signal in noise, or a whole model."""

from argparse import Namespace
from dataclasses import replace
from functools import partial

from wiener_sym._cli.transforms import read_transform
from wiener_sym._errors import ModelError, ParseError, WienerError, at
from wiener_sym._exercises.solving import named_channels, named_process, problem_class, process_class
from wiener_sym._interface import statistics
from wiener_sym._interface.description import Description
from wiener_sym._interface.inputs import conditions_for
from wiener_sym._interface.model import model_of
from wiener_sym._interface.problem import WienerProblem
from wiener_sym._interface.process import Process
from wiener_sym._printing.labels import statistic_label
from wiener_sym._publishing import entry_point
from wiener_sym._reading import read_statistic, read_transfer
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time


def asked_time(arguments: Namespace) -> Time | None:
    """None leaves it to an exercise file."""
    return CONTINUOUS if arguments.continuous else None


def time_of(arguments: Namespace) -> Time:
    return asked_time(arguments) or DISCRETE


def source(text: str, name: str, assume: list[str], time: Time = DISCRETE) -> Process:
    kind, formula = read_statistic(text, time=time)
    if kind == "variance":
        stated = statistics.white(formula.expr, assume, time)
    else:
        read = statistics.of_spectrum if kind == "spectrum" else statistics.of_correlation
        stated = read(formula, conditions_for(assume, time=time), auto=True)
    if kind == "autocorrelation" and formula.expr != 0 and not formula.expr.has(time.lag):
        raise ParseError(
            "This is ambiguous: it may mean a variance or a correlation that is the same at every lag. "
            f"For white noise, give the variance alone, or multiply it by delta({time.lag})."
        )
    shown = formula.expr * time.impulse if kind == "variance" else formula.expr
    label = statistic_label("spectrum" if kind == "spectrum" else "correlation", name, time=time)
    description = Description.of_source(name, [(label, shown)], (_names(time)[0], "v"), origin="options", time=time)
    return replace(process_class(time)._from(stated), _name=name, _description=description)


def _names(time: Time) -> tuple[str, str]:
    """Of the signal and the observation. In continuous time s is the variable."""
    return ("x", "y") if time.is_continuous else ("s", "x")


@entry_point
def posed_problem(arguments: Namespace) -> WienerProblem:
    desired, observed = _in_noise(arguments) if arguments.model is None else _from_model(arguments)
    for option, shifted in (("predict", desired.advance), ("smooth", desired.delay)):
        if (text := getattr(arguments, option)) is not None:
            with at(f"--{option}"):
                try:
                    desired = shifted(text)
                except ModelError as error:
                    # A shift of 0.5 after exp(-|tau|) most likely lacks only --continuous, as the remark says.
                    raise ModelError(" ".join([str(error), *desired._conditions.remarks])) from None
    return problem_class(time_of(arguments))(desired, observed)


def _from_model(arguments: Namespace) -> tuple[Process, Process | list[Process]]:
    time = time_of(arguments)
    if stray := [name for name in ("signal", "noise", "channel") if getattr(arguments, name) is not None]:
        raise WienerError(f"--{stray[0]} does not go with --model. State that process in a line of the model.")
    if arguments.estimate is None or arguments.observed is None:
        signal, seen = _names(time)
        raise WienerError(
            f'--model needs --estimate and --from, as in: --estimate "{signal}({time.instant})" --from {seen}'
        )
    with at("--model"):
        model = model_of(arguments.model, arguments.assume, process_class(time))
    observed = arguments.observed if len(arguments.observed) > 1 else arguments.observed[0]
    desired = named_process("--estimate", arguments.estimate, model, time)
    return desired, named_channels("--from", observed, model, time)


def _in_noise(arguments: Namespace) -> tuple[Process, Process]:
    time = time_of(arguments)
    if arguments.estimate is not None or arguments.observed is not None:
        raise WienerError("--estimate and --from name processes of a model, so they need --model.")
    if arguments.signal is None:
        example = '--continuous --signal "exp(-|tau|)"' if time.is_continuous else '--signal "0.95^|k|"'
        raise WienerError(f"solve needs --signal, --model or an exercise file, as in: solve {example} --noise 2")
    with at("--signal"):
        desired = observed = source(arguments.signal, _names(time)[0], arguments.assume, time)
    if arguments.channel is not None:
        with at("--channel"):
            read = partial(read_transfer, with_constant=True)
            observed = observed._filtered(read_transform(read, arguments.channel, arguments.assume, time))
    if arguments.noise is not None:
        with at("--noise"):
            observed += source(arguments.noise, "v", arguments.assume, time)
    return desired, replace(observed, _description=observed._description.defined_as(_names(time)[1]))
