"""How the operators of working are set: sums, integrals, means, transforms and causal parts."""

from collections.abc import Callable

import sympy as sp

from wiener_sym._printing.formulas.layout import Box, Chain, Power, Wrapped, atom, bracketed, grouped, in_a_sentence
from wiener_sym._printing.unworked import (
    CausalPartOf,
    Evaluated,
    Expected,
    Integrated,
    Squared,
    Summed,
    TransformOf,
    Unworked,
)


def operator_box(value: Unworked, box: Callable[[sp.Basic], Box]) -> Box:
    """``box`` sets each of the operator's arguments."""
    if isinstance(value, CausalPartOf):
        return Wrapped((box(value.args[0]),), ("[", "]_+"), (r"\left[", r"\right]_+"))
    if isinstance(value, TransformOf):
        letter = "L" if value.args[1].name == "s" else "Z"
        return bracketed(box(value.args[0]), letter, rf"\mathcal{{{letter}}}", "[]")
    if isinstance(value, Evaluated):
        point = in_a_sentence(Chain(tuple(map(box, value.args[1:])), ("", "=")))
        return Wrapped((box(value.args[0]),), ("[", f"] at {point.text()}"), ("", rf"\big|_{{{point.tex()}}}"))
    if isinstance(value, Expected):
        return bracketed(box(value.args[0]), "E", r"\mathrm{E}", "[]")
    if isinstance(value, Squared):
        return Power((box(sp.Abs(value.args[0], evaluate=False)), atom("2")))
    assert isinstance(value, Summed)
    term, index, first, last = map(box, value.args)
    if isinstance(value, Integrated):
        text = (f"integral[{first.text()}..{last.text()}] ", f" d{index.text()}")
        tex = (rf"\int_{{{first.tex()}}}^{{{last.tex()}}} ", rf"\, d{index.tex()}")
    else:
        text = (f"sum[{index.text()}={first.text()}..{last.text()}] ", "")
        tex = (rf"\sum_{{{index.tex()}={first.tex()}}}^{{{last.tex()}}} ", "")
    return Wrapped((grouped(term),), text, tex)
