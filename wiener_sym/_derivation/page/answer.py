"""The step that ends every page."""

from collections.abc import Mapping

import sympy as sp

from wiener_sym._derivation.page.page import Page, slots
from wiener_sym._derivation.page.values import letters_in
from wiener_sym._printing.document import Approximately, Exactly, Form
from wiener_sym._printing.notation import ordinary

_MAX_LISTED = 5


def show_answer(
    page: Page, formulas: Mapping[sp.Basic, sp.Expr], exact: Mapping[sp.Basic, sp.Expr] | None = None
) -> None:
    """Show each formula with its values put in. ``exact`` has the solver's own form of some, to show if it is short."""
    page.step("Answer")
    lines = {left: _forms(page, formula, (exact or {}).get(left)) for left, formula in formulas.items()}
    left_in = {letter for forms in lines.values() if isinstance(forms[0], sp.Basic) for letter in letters_in(forms[0])}
    letters = sorted(filter(page.has_shown, left_in), key=lambda letter: (page.number_of(letter), str(letter)))
    if len(letters) > _MAX_LISTED:
        page.say("With the letters that are defined above,")
    elif letters:
        page.say(f"With {slots(len(letters))} from {page.cite(*letters)},", *letters)
    elif any(isinstance(forms[0], Approximately) for forms in lines.values()):
        page.say("With the values put in, which are rounded only where they are printed,")
    else:
        page.say("With the values put in," if any(map(letters_in, formulas.values())) else "In all,")
    for place, (left, forms) in enumerate(lines.items()):
        page.show(left, *forms, joins=place > 0)
        if isinstance(forms[0], Approximately):
            page.note((left, ordinary(formulas[left])))


def _forms(page: Page, formula: sp.Expr, solved: sp.Expr | None) -> list[Form]:
    if solved is not None and solved.is_number:
        return [Exactly(solved), Approximately(solved)] if page.is_plain(solved) else [Approximately(solved)]
    from_solver = [] if solved is None else page.solver_forms(solved)
    return from_solver or page.evaluated(formula) or [formula]
