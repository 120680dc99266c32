"""One formula on one line, whole. The formula reader takes the text and the LaTeX back."""

from __future__ import annotations

from typing import Any

import sympy as sp

from wiener_sym._printing.document import DEFAULT_DIGITS
from wiener_sym._printing.labels import Annulus
from wiener_sym._printing.typesetting import Typesetter
from wiener_sym._records import Roc


def as_sympy(value: Any) -> sp.Basic:
    if isinstance(value, Roc):
        return Annulus(*value)
    return sp.Tuple(*value) if isinstance(value, tuple | list) else sp.sympify(value, strict=True)


def text(value: Any) -> str:
    return Typesetter().box(as_sympy(value)).text()


def latex(value: Any) -> str:
    return Typesetter().box(as_sympy(value)).tex(whole=True)


def approximate(value: Any, digits: int = DEFAULT_DIGITS) -> str:
    typesetter = Typesetter(digits)
    typesetter.most_terms = 12
    return typesetter.box(as_sympy(value)).text()
