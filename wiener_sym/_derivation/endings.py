"""How a step that follows the answer ends: with the solver's value, to which its working is tied."""

import sympy as sp

from wiener_sym._algebra.named.forms import is_root_of_letters
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page, letters_in
from wiener_sym._printing.document import Approximately, Display, Exactly, Form, Rule
from wiener_sym._printing.unworked import Terms
from wiener_sym._theory.transforms.frequency import as_typed, at_frequency


def show_value(page: Page, label: sp.Basic, value: sp.Basic, *forms: Form, joins: bool = False) -> None:
    page.mark_as_local(*([] if page.is_defined(label) else [label]))
    page.show(label, *forms, Exactly(value), Approximately(value), joins=joins)


def arrive(page: Page, label: sp.Expr, value: sp.Expr, *forms: Form) -> None:
    """End with a line of these forms and the value. With no forms, the page has a formula for the label already."""
    if forms:
        page.mark_as_local(label)
        # A root of a formula in letters is easier to read under the letter that the page has for it.
        is_long = any(map(is_root_of_letters, value.atoms(sp.Pow))) and not page.is_plain(value)
        page.show(label, *forms, *([] if is_long else [Exactly(value), Approximately(value)]))
    elif not _ends_with_value(page, label, value):
        is_just_found = isinstance(page.last_block, Display) and page.last_block.left == label
        page.open_paragraph("With the values put in," if is_just_found else page.by(label))
        show_value(page, label, value)
    if not page.agree(label, value):
        raise CannotWork
    page.claim(Equal(label, value))


def _ends_with_value(page: Page, label: sp.Expr, value: sp.Expr) -> bool:
    line = page.last_block
    if not isinstance(line, Display) or line.left != label or isinstance(last := line.forms[-1], Rule):
        return False
    has_terms_to_add = isinstance(last, Terms) and len(last.args) > len(sp.Add.make_args(value))
    return not (isinstance(last, sp.Basic) and letters_in(last)) and not has_terms_to_add


def on_boundary(page: Page, formula: sp.Expr) -> sp.Expr:
    """Put the frequency in which the problem was typed in the place of z or s."""
    return at_frequency(formula, page.time, as_typed(page.conditions))
