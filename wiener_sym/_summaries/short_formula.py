"""A formula with the letters that a printed result has for its long parts, as SymPy objects."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import outer_atoms
from wiener_sym._printing.document import Display, Document, Exactly, Paragraph, unwrapped
from wiener_sym._printing.labels import Label
from wiener_sym._printing.rendering import glossary_of
from wiener_sym._printing.style import Style
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.lettering import Lettering


def short_formula(
    formulas: Sequence[sp.Expr], page: Document, lettering: Lettering, style: Style, conditions: Conditions
) -> tuple[dict[sp.Expr, sp.Expr], dict[sp.Symbol, sp.Expr]]:
    """Return the short form of each formula, and what its letters stand for. ``lettering`` made the ``page``."""
    blocks = list(page.blocks)

    def as_printed(formula: sp.Expr) -> sp.Expr | None:
        lines = (block for block in blocks if isinstance(block, Display))
        return next((unwrapped(line.forms[0]) for line in lines if unwrapped(line.forms[-1]) == formula), None)

    for formula in formulas:
        if as_printed(formula) is None:
            line = sp.Symbol("value"), formula, alphabet.GAIN
            blocks += lettering.section([line], style, conditions, formula.free_symbols - style.time.variables)
    lettered = {formula: as_printed(formula) or formula for formula in formulas}
    # In numbers a page shows decimals, so these bring up the names of the constants.
    blocks.append(Paragraph(*map(Exactly, sorted(outer_atoms(sp.Tuple(*lettered.values()), Constant), key=str))))
    defined = glossary_of(Document(tuple(blocks))).meanings.items()
    meanings: dict[sp.Symbol, sp.Expr] = {
        sp.Symbol(name): value for name, value in defined if isinstance(value, sp.Expr)
    }
    names = {value: letter for letter, value in meanings.items()}
    names |= {1 / value: 1 / letter for value, letter in names.items() if value.is_Pow}
    names |= {label: sp.Symbol(label.name) for form in lettered.values() for label in form.atoms(Label)}

    short = {formula: form.xreplace(names) for formula, form in lettered.items()}
    used = set().union(*(form.free_symbols for form in short.values()))
    return short, {letter: value for letter, value in meanings.items() if letter in used}
