"""Reads the options of a derivation, from Python, a flag or an exercise file."""

import re
from collections.abc import Mapping, Sequence

from wiener_sym._errors import ParseError, WienerError
from wiener_sym._printing.notation import ROLES
from wiener_sym._reading import parameter_name
from wiener_sym._reading.text.source import shortened
from wiener_sym._results.manner import DETAILS, METHODS, Manner

_EXAMPLE = '{"spectrum": "P", "taps": "w", "mse": "xi_min"}'
_FIXED_NAMES = {"delta": "the impulse", "E": "the expectation", "j": "the imaginary unit", "omega": "the frequency"}
_NAME = r"[A-Za-z]{1,12}(?:\d{1,3}|_[A-Za-z0-9]{1,12})?"


def read_manner(notation: object = None, detail: object = None, method: object = None) -> Manner:
    """As text, a notation is "spectrum=P, taps=w"."""
    given = {_one_of(ROLES, role, "role of the notation"): name for role, name in _pairs(notation)}
    names = {role: _name_for(role, name) for role, name in given.items()}
    for role, name in names.items():
        if (first := next(own for own in names if names[own] == name)) != role:
            raise WienerError(f"The notation has {name} for both {first} and {role}. Give each a letter of its own.")
    return Manner(
        names,
        None if detail is None else _one_of(DETAILS, detail, "detail"),
        None if method is None else _one_of(METHODS, method, "method"),
    )


def _pairs(notation: object) -> list[tuple[object, object]]:
    if notation is None or isinstance(notation, Mapping):
        return list((notation or {}).items())
    pairs = [item.split("=") for item in notation.split(",") if item.strip()] if isinstance(notation, str) else [[]]
    if any(len(pair) != 2 for pair in pairs):
        raise ParseError(f'The notation gives names to roles, as in {_EXAMPLE} or "spectrum=P, taps=w".')
    return [(role, name) for role, name in pairs]


def _one_of(choices: Sequence[str], given: object, what: str) -> str:
    if (word := str(given).strip().lower()) not in choices:
        raise WienerError(f"'{shortened(str(given))}' is not a {what}. The choices are: {', '.join(choices)}.")
    return word


def _name_for(role: str, given: object) -> str:
    text = str(given).strip()
    if role == "brackets":
        if (brackets := text.replace(" ", "")) not in ("()", "[]"):
            raise WienerError(f"""The brackets of the notation are "()" or "[]", and not '{shortened(text)}'.""")
        return brackets
    text, is_square = re.subn(r"(?:\^2|\^\{2\}|²)$", "", text) if role == "mse" else (text, 0)
    try:
        name = parameter_name(re.sub(r"\\(?:text|mathrm)\{(\w+)\}|\\(min)\b", r"\1\2", text))
    except WienerError:
        name = ""
    if not re.fullmatch(_NAME, name) or not isinstance(given, str):
        raise ParseError(f"For {role}, the notation needs one name, such as w or xi_min. '{shortened(text)}' is none.")
    if name in _FIXED_NAMES:
        raise WienerError(
            f"The notation has {name} for {role}, but {name} is {_FIXED_NAMES[name]}. Take another letter."
        )
    return name + "^2" * is_square
