"""The ways in which one answer may be read: as it stands, or with the names that the product prints."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import cast

import sympy as sp

from wiener_sym import _reading as reading
from wiener_sym._checking.answers import EQUATIONS, SHAPES, Answer, Shape, read_answer, read_offset, time_of
from wiener_sym._checking.equation_names import EquationNames, implied_lead, misnaming
from wiener_sym._checking.left_sides import Misnamed
from wiener_sym._checking.own_output import Naming, namings
from wiener_sym._errors import ParseError, WienerError
from wiener_sym._printing.document import Document
from wiener_sym._symbols import Time, omega, z
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import Solved


@dataclass(frozen=True)
class Reading:
    """An answer has several claims if it is a chain of equal signs.

    An equation claims an ``offset`` too. ``misnaming`` tells of a name that belongs to another filter.
    """

    claims: tuple[Answer, ...]
    uses_printed_names: bool = False
    offset: Answer | None = None
    misnaming: str = ""


def readings(solved: Solved, name: str, value: object, summary: Callable[[], Document]) -> Iterator[Reading]:
    """At least one, the likeliest first. Printed names are tried only for letters that the problem does not have."""
    shifts: dict[str, sp.Expr] = {symbol.name: symbol for symbol in solved.solved_under.integers}
    if solved.is_complex or time_of(solved).is_continuous:
        shifts |= {unit: sp.I for unit in "ij" if unit not in map(str, solved.parameters)}
    try:
        value = reading.with_definitions_in_place(value) if isinstance(value, str) else value
        plain: Answer | WienerError = read_answer(solved, name, value, shifts)
    except Misnamed as error:
        yield Reading((), misnaming=str(error))
        return
    except WienerError as error:
        plain = error
    found: list[tuple[Answer, ...]] = []
    if _texts(value) and not (isinstance(plain, Answer) and plain.letters <= solved.parameters):
        implied = _implied_names(solved, name, value)
        for place, printed in enumerate(namings(solved, name, summary)):
            naming = replace(printed, values={**shifts, **implied, **printed.values}) if implied else printed
            claims = _claims(solved, name, value, naming)
            if claims and all(claim.letters <= solved.parameters for claim in claims):
                found.append(claims)
                yield _reading_of(solved, name, naming.applied(value), naming.values, Reading(claims, place > 0))
                if place == 0:
                    return
    if isinstance(plain, Answer) and (in_z := _with_operator(plain, solved)) is not None:
        yield Reading((in_z,))
    elif not found:
        if isinstance(plain, WienerError):
            raise ParseError(f"The answer for {name} cannot be read. {plain}")
        yield _reading_of(solved, name, value, shifts, Reading((plain,)))


def _implied_names(solved: Solved, name: str, value: object) -> dict[str, sp.Expr]:
    """Products of parameters, such as qr, and the f of a frequency response in hertz."""
    time, parameters = time_of(solved), set(map(str, solved.parameters))
    implied: dict[str, sp.Expr] = {}
    for typed in _texts(value):
        with suppress(WienerError):
            implied |= reading.products_in(_as_text(typed, time), parameters)
            may_be_in_hertz = time.is_continuous and SHAPES[name] is Shape.FUNCTION
            if may_be_in_hertz and reading.has_only_hertz(
                _as_text(reading.claims_in(typed, time=time)[0], time, implied)
            ):
                implied["f"] = omega / (2 * sp.pi)
    return implied


def _as_text(typed: str, time: Time, known: Mapping[str, sp.Expr] | None = None) -> reading.Text:
    return cast(reading.Text, reading.tokenized(typed, known, time=time))


def _with_operator(answer: Answer, solved: Solved) -> Answer | None:
    """Where a function has no z, and B or q is its one letter that the problem lacks, that letter is the shift."""
    foreign = answer.letters - solved.parameters
    if (
        answer.shape is not Shape.FUNCTION
        or answer.time.is_continuous
        or sp.Tuple(*answer.items).has(z)
        or set(map(str, foreign)) not in ({"B"}, {"q"})
    ):
        return None
    (letter,) = foreign
    return replace(
        answer, items=tuple(item.xreplace({letter: z if letter.name == "q" else 1 / z}) for item in answer.items)
    )


def _reading_of(solved: Solved, name: str, value: object, known: Mapping[str, sp.Expr], plain: Reading) -> Reading:
    """An equation's constant term is judged wherever there is one, and missed only where the equation is asked for."""
    if not isinstance(solved, Solution) or not _is_equation(solved, name, value):
        return plain
    if name not in EQUATIONS and solved.problem.is_listed:
        return plain
    offset = read_offset(solved, value, known)
    is_judged = offset.items != (0,) or (name in EQUATIONS and any(solved.problem.means))
    equation = reading.tokenized(value, known, time=solved.time)
    names = EquationNames.of(solved, equation)
    lead = implied_lead(solved, names) if isinstance(equation, reading.Text) else 0
    claims = tuple(replace(claim, lead=claim.lead or lead) for claim in plain.claims)
    return replace(plain, claims=claims, offset=offset if is_judged else None, misnaming=misnaming(solved, names))


def _is_equation(solved: Solved, name: str, value: object) -> bool:
    return SHAPES[name] is Shape.FUNCTION and reading.is_equation(reading.tokenized(value, time=time_of(solved)))


def _texts(value: object) -> list[str]:
    if isinstance(value, list | tuple):
        return [text for item in value for text in _texts(item)]
    return [value] if isinstance(value, str) else []


def _claims(solved: Solved, name: str, value: object, naming: Naming) -> tuple[Answer, ...]:
    """Empty where it cannot be read so."""
    with suppress(WienerError):
        value = naming.applied(value)
        claims = [value]
        if isinstance(value, str) and not _is_equation(solved, name, value):
            claims = [*reading.claims_in(value, time=time_of(solved))]
        return tuple(read_answer(solved, name, claim, naming.values) for claim in claims)
    return ()
