"""Filters as SciPy and python-control hold them. Neither is imported here: whoever has such an object has done that."""

import re
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mat

from wiener_sym import _limits
from wiener_sym._errors import ModelError, ParseError, UnsupportedError
from wiener_sym._reading.meaning.formula import Formula, combined_formula
from wiener_sym._reading.meaning.phrases import Phrase
from wiener_sym._reading.meaning.semantics import semantics_of
from wiener_sym._reading.models.coefficients import coefficients_in
from wiener_sym._reading.syntax.inputs import Text
from wiener_sym._reading.text.tokens import is_name
from wiener_sym._reading.text.vocabulary import Mode
from wiener_sym._reading.values.lists import matrix_rows
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

_ReadRow = Callable[[Iterable[object]], list[sp.Expr]]

_SECTION_LENGTH, _LEADING_ONE = 6, 3


def read_system(value: Any, *, keep_decimals: bool, time: Time) -> Formula | None:
    """Return the transfer function, or None if the value is no system and no array of sections."""
    numbers: list[Formula] = []

    def row(values: Iterable[object]) -> list[sp.Expr]:
        values = list(values)
        _limits.DEGREE.check(len(values) - 1)
        phrases = map(_number, values)
        # A determinant would leave nothing of the digits that the entries of a matrix were printed with.
        is_answer = keep_decimals and not hasattr(value, "A")
        read = [phrase.answer() if is_answer else phrase.formula() for phrase in phrases]
        numbers.extend(read)
        return [number.expr for number in read]

    rows = value.tolist() if _is_sections(value) else _printed_sections(value)
    if rows:
        _limits.ORDER.check(len(rows))
        transfer = _from_sections(list(map(row, rows)), time)
    elif _is_instance(value, "scipy.signal", "lti", "dlti"):
        _require_time(CONTINUOUS if _is_instance(value, "scipy.signal", "lti") else DISCRETE, time)
        transfer = _from_scipy(value, row, time)
    elif _is_instance(value, "control", "TransferFunction", "StateSpace"):
        transfer = _from_control(value, row, time)
    else:
        return None
    semantics_of(time).check_coefficients(transfer)
    return combined_formula(transfer, numbers)


def _number(entry: object) -> Phrase:
    return Phrase(entry, Mode.SCALAR, DISCRETE)


def _is_instance(value: object, module: str, *classes: str) -> bool:
    return isinstance(value, tuple(getattr(sys.modules.get(module), name, ()) for name in classes))


def _is_sections(value: Any) -> bool:
    if not _is_instance(value, "numpy", "ndarray") or value.ndim != 2 or value.shape[1] != _SECTION_LENGTH:
        return False
    # An analog section of first order has zeros in the place of s^2, and so starts its denominator one place later.
    is_first_order = (value[:, 0] == 0) & (value[:, _LEADING_ONE] == 0) & (value[:, _LEADING_ONE + 1] == 1)
    return len(value) > 0 and bool(((value[:, _LEADING_ONE] == 1) | is_first_order).all())


def _printed_sections(value: object) -> list[list[object]] | None:
    """Find sections as NumPy or MATLAB prints them. Two rows that Python would take as a list are (b, a)."""
    if not isinstance(value, Text) or any(map(is_name, value.tokens[1:])):
        return None
    rows = matrix_rows(value.part(value.unlabelled().tokens), time=value.source.time) or []
    is_plain_pair = len(rows) == 2 and "]," in value.source.text and not re.search("(?i)array|sos", value.source.text)
    if not rows or is_plain_pair or any(len(own) != _SECTION_LENGTH for own in rows):
        return None
    leading = ([_number(entry).formula().expr for entry in own[_LEADING_ONE:][:2]] for own in rows)
    return rows if all(first == 1 or (first, second) == (0, 1) for first, second in leading) else None


def is_one_section(value: Any) -> bool:
    """Tell whether a flat array may be a row of second-order sections as well as six taps."""
    return _is_instance(value, "numpy", "ndarray") and value.shape == (_SECTION_LENGTH,) and value[_LEADING_ONE] == 1


def _require_time(of_system: Time, time: Time) -> None:
    if of_system != time:
        raise coefficients_in(time).other_time_refusal()


def _require_one_channel(inputs: int, outputs: int) -> None:
    if (inputs, outputs) != (1, 1):
        raise UnsupportedError(f"A filter has one input and one output, and this system has {inputs} and {outputs}.")


def _from_sections(sections: list[list[sp.Expr]], time: Time) -> sp.Expr:
    if any(section[_LEADING_ONE] == 0 for section in sections):
        _require_time(CONTINUOUS, time)
    polynomial = coefficients_in(time).polynomial
    return sp.Mul(*(polynomial(section[:3]) / polynomial(section[3:]) for section in sections))


def _from_scipy(system: Any, row: _ReadRow, time: Time) -> sp.Expr:
    if hasattr(system, "A"):
        _require_one_channel(system.B.shape[1], system.C.shape[0])
        return _from_states(system, row, time)
    above = system.num if hasattr(system, "num") else system.zeros
    _require_one_channel(1, len(above) if above.ndim > 1 else 1)
    if hasattr(system, "num"):
        return _ratio(row(above.flat), row(system.den), time)
    zeros, poles = row(above.flat), row(system.poles.flat)
    (gain,) = row(getattr(system.gain, "flat", [system.gain]))
    return coefficients_in(time).from_roots(zeros, poles, gain)


def _from_control(system: Any, row: _ReadRow, time: Time) -> sp.Expr:
    _require_one_channel(system.ninputs, system.noutputs)
    coefficients = coefficients_in(time)
    if not coefficients.admits(system):
        raise coefficients.other_time_refusal()
    if hasattr(system, "A"):
        transfer = _from_states(system, row, time)
    else:
        transfer = _ratio(row(system.num[0][0]), row(system.den[0][0]), time)
    if system.dt is None and transfer.has(time.variable):
        mend = f"Set dt={coefficients.timebase}."
        raise ParseError(f"This is ambiguous: with dt=None the system may be in continuous or discrete time. {mend}")
    return transfer


def _from_states(system: Any, row: _ReadRow, time: Time) -> sp.Expr:
    """Take C (zI - A)^-1 B as det(zI - A + BC)/det(zI - A) - 1, which keeps exact what the libraries would round."""
    order = len(system.A)
    _limits.ORDER.check(order)
    a, b, c = (sp.Matrix([row(line) for line in matrix]) for matrix in (system.A, system.B, system.C))
    (direct,) = row(system.D.flat)
    if order == 0:
        return direct
    if not all(entry.is_Rational for matrix in (a, b, c) for entry in matrix):
        raise UnsupportedError("A state-space system must have real matrices. Give a complex one as its (b, a).")
    below, shifted = map(_characteristic, (a, a - b * c))
    return _ratio([new + (direct - 1) * old for new, old in zip(shifted, below, strict=True)], below, time)


def _characteristic(matrix: sp.Matrix) -> list[sp.Expr]:
    coefficients = fmpq_mat(*matrix.shape, [fmpq(entry.p, entry.q) for entry in matrix]).charpoly().coeffs()
    return [sp.Rational(int(value.p), int(value.q)) for value in reversed(coefficients)]


def _ratio(above: Sequence[sp.Expr], below: Sequence[sp.Expr], time: Time) -> sp.Expr:
    """Return the ratio of two polynomials in falling powers of the variable."""
    if not any(below):
        raise ModelError("Every coefficient of the system's denominator is zero.")
    return coefficients_in(time).ratio(above, below)
