"""One formula on one line, whole. The formula reader takes the text and the LaTeX back."""

import sympy as sp

from wiener_sym._printing.document import DEFAULT_DIGITS
from wiener_sym._printing.formulas.typesetting import ENGINEERS_UNIT, Typesetter
from wiener_sym._printing.labels import region_formula
from wiener_sym._records import Roc, Strip, Value
from wiener_sym._symbols import Time


def as_sympy(value: Value) -> sp.Basic:
    if isinstance(value, Roc | Strip):
        return region_formula(value)
    return sp.Tuple(*value) if isinstance(value, tuple | list) else sp.sympify(value, strict=True)


def text(value: Value, time: Time) -> str:
    return Typesetter(time=time).box(as_sympy(value)).text()


def latex(value: Value, time: Time) -> str:
    return Typesetter(time=time).box(as_sympy(value)).tex(whole=True)


def approximate(value: Value, digits: int = DEFAULT_DIGITS, *, time: Time) -> str:
    typesetter, formula = Typesetter(digits, time=time), as_sympy(value)
    typesetter.most_terms = 12
    if all(str(symbol) != "j" for symbol in formula.free_symbols):
        typesetter.imaginary_unit = ENGINEERS_UNIT
    return typesetter.box(formula).text()
