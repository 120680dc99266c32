"""From the command line's options to requests."""

import glob
import os
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from wiener_sym._cli.arguments import COMMANDS
from wiener_sym._errors import WienerError, at
from wiener_sym._kinds import FINDS
from wiener_sym._kinds.process.posing import USUAL_NAMES
from wiener_sym._results.manner import Manner
from wiener_sym._results.request import Layout, Part, Request
from wiener_sym._sheets.files.schema import read_exercise
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

_OF_SIGNAL = ("signal", "noise", "channel")
_OF_FILTER = ("filter", "taps", "predict", "smooth", "using", "two_sided", "exclude")
_OF_PROBLEM = (*_OF_SIGNAL, "model", "estimate", "from", *_OF_FILTER)
# The filter whose lags each option gives.
_LAGS_OF = {"taps": "fir", "exclude": "noncausal", "two_sided": "causal"}
_EXAMPLES = {DISCRETE: '--signal "0.95^|k|"', CONTINUOUS: '--continuous --signal "exp(-|tau|)"'}


def time_of(arguments: Namespace) -> Time:
    return CONTINUOUS if arguments.continuous else DISCRETE


def manner_of(arguments: Namespace) -> Manner:
    if not (arguments.notation or arguments.detail or arguments.method):
        return Manner()
    from wiener_sym._interface.manner import read_manner

    with at("--notation"):
        return read_manner(",".join(arguments.notation), arguments.detail, arguments.method)


def matching_files(names: list[str]) -> list[str]:
    """The shells of Windows leave *.toml for the program to expand."""
    return [found for name in names for found in ([] if os.path.lexists(name) else sorted(glob.glob(name))) or [name]]


def file_request(name: str, arguments: Namespace) -> Request:
    """Without --continuous, the file names its own time."""
    request = read_exercise(Path(name), CONTINUOUS if arguments.continuous else None)
    flags = manner_of(arguments)
    # A flag goes before the file's own key, in a part too.
    own = replace(flags, method=None)
    parts = tuple(replace(part, manner=own.over(part.manner)) for part in request.parts)
    return replace(request, parts=parts, assume=(*request.assume, *arguments.assume), manner=flags.over(request.manner))


def refuse_problem_beside_file(arguments: Namespace) -> None:
    if stray := list(_given(arguments, _OF_PROBLEM)):
        raise WienerError(
            f"{_as_options(_OF_PROBLEM)[stray[0]]} does not go with the exercise file {arguments.exercise!r}, "
            "which states its own problem. If that is part of a formula, put the whole formula in quotes."
        )


def options_request(arguments: Namespace) -> Request:
    time, name = time_of(arguments), arguments.command
    if name == "solve":
        return replace(_comparison(arguments, time), manner=manner_of(arguments))
    command, (_, find) = COMMANDS[name], FINDS[name]
    if time.name not in find.times:
        raise WienerError(command.in_other_time)
    keys = ("formula", *(option.name for option in command.options))
    part = Part(name, _given(arguments, keys), time, spellings=_as_options(keys))
    return Request((part,), time, Layout.SINGLE, assume=tuple(arguments.assume), manner=manner_of(arguments))


def _given(arguments: Namespace, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: getattr(arguments, key) for key in keys if getattr(arguments, key) is not None}


def _as_options(keys: tuple[str, ...]) -> dict[str, str]:
    return {key: f"--{key.replace('_', '-')}" for key in keys}


def _comparison(arguments: Namespace, time: Time) -> Request:
    settings = _given(arguments, _OF_PROBLEM)
    _require_filter(settings, time)
    # With no positions, --two-sided is only for the given filter. With them it holds for that one too.
    of_given = {"two_sided": "two_sided" in settings}
    if settings.get("two_sided") is True:
        del settings["two_sided"]
    _require_problem(settings, time)
    model, chosen = settings.pop("model", None), settings.pop("filter", None)
    if len(settings.get("from", ())) == 1:
        (settings["from"],) = settings["from"]
    demanded = [chosen] if chosen else [name for key, name in _LAGS_OF.items() if key in settings]
    # The usual filters would use the very lags that are left out.
    is_special = chosen or settings.keys() & {"exclude", "two_sided"}
    usual = [] if is_special else ["fir"] * (not time.is_continuous or "taps" in settings) + ["noncausal", "causal"]
    if "using" in settings:
        settings["filter"] = settings.pop("using")
        demanded.append("given")
    spellings = _as_options(_OF_PROBLEM) | {"filter": "--using"}
    parts = (
        Part(
            name,
            settings | (of_given if name == "given" else {}),
            time,
            spellings=spellings,
            is_optional=name not in demanded,
        )
        for name in dict.fromkeys([*usual, *demanded])
    )
    return Request(
        tuple(parts), time, Layout.COMPARISON, model=model, assume=tuple(arguments.assume), places={"model": "--model"}
    )


def _require_filter(settings: dict[str, Any], time: Time) -> None:
    chosen = settings.get("filter", "fir")
    if time.name not in FINDS[chosen][1].times:
        raise WienerError(f"--filter {chosen} does not go with --continuous: it belongs to discrete time.")
    if "taps" in settings and chosen not in ("fir", "zero-forcing"):
        raise WienerError(f"--taps is for the FIR filter, and does not go with --filter {chosen}.")
    for key in ("exclude", "two_sided"):
        if isinstance(settings.get(key), str) and settings.get("filter", _LAGS_OF[key]) != _LAGS_OF[key]:
            option = _as_options((key,))[key]
            raise WienerError(f"{option} is for the {_LAGS_OF[key]} filter, and does not go with --filter {chosen}.")
    if "using" not in settings and (chosen == "given" or settings.get("two_sided") is True):
        option = "--filter given" if chosen == "given" else "--two-sided"
        other = "" if chosen == "given" else " For the causal filter, give it positions of channels, such as 0."
        raise WienerError(f'{option} needs the filter, as in --using "0.5/(1 - 0.5 z^-1)".{other}')


def _require_problem(settings: dict[str, Any], time: Time) -> None:
    named = settings.keys() & {"estimate", "from"}
    if "model" in settings:
        if stray := [key for key in _OF_SIGNAL if key in settings]:
            raise WienerError(f"--{stray[0]} does not go with --model. State that process in a line of the model.")
        if len(named) < 2:
            signal, observed = USUAL_NAMES[time]
            raise WienerError(
                f'--model needs --estimate and --from, as in: --estimate "{signal}({time.instant})" --from {observed}'
            )
    elif named:
        raise WienerError("--estimate and --from name processes of a model, so they need --model.")
    elif "signal" not in settings:
        raise WienerError(
            f"solve needs --signal, --model or an exercise file, as in: solve {_EXAMPLES[time]} --noise 2"
        )
