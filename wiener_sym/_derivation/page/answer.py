"""The step that ends a page with what was asked."""

from collections.abc import Iterable, Mapping

import sympy as sp

from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import letters_in
from wiener_sym._printing.document import Approximately, Exactly, Form, Rule, unwrapped
from wiener_sym._printing.unworked import ordinary

_MAX_LETTERS_REPEATED = 8


def show_answer(
    page: Page,
    opening: str,
    formulas: Mapping[sp.Basic, sp.Expr],
    exact: Mapping[sp.Basic, sp.Expr] | None = None,
    mentioned: Iterable[sp.Basic] = (),
) -> None:
    """Show each formula with its values put in. ``exact`` has the solver's own form of some, to show if it is short.

    What is ``mentioned`` fills the gaps of the ``opening``.
    """
    page.step("Answer")
    page.say(opening, *mentioned)
    lines = {left: _forms(page, left, formula, (exact or {}).get(left)) for left, formula in formulas.items()}
    for place, (left, forms) in enumerate(lines.items()):
        page.show(left, *forms, joins=place > 0)
        if isinstance(forms[0], Approximately):
            page.note((left, ordinary(formulas[left])))
    left_in = _letters_of(page, (forms[0] for forms in lines.values() if isinstance(forms[0], sp.Basic)))
    definitions = _definitions(page, left_in - lines.keys())
    if len(definitions) > _MAX_LETTERS_REPEATED:
        page.say(f"with the letters of {page.cite(*left_in)}.")
    elif definitions:
        page.say("where")
        page.show_together(
            (left, Exactly(formula) if not letters_in(formula) else formula) for left, formula in definitions.items()
        )


def _forms(page: Page, left: sp.Basic, formula: sp.Expr, solved: sp.Expr | None) -> list[Form]:
    if solved is not None and solved.is_number:
        return page.solver_forms(solved)
    from_solver = [] if solved is None else page.solver_forms(solved)
    # A letter whose value is a short fraction is not rounded with the others.
    values = {letter: page.exact(letter) for letter in letters_in(formula) if not page.has_parameters}
    in_values = page.evaluated(
        formula.xreplace({own: v for own, v in values.items() if v is not None and v.is_Rational})
    )
    # The decimals of a function of time would only repeat those of its transform.
    return (
        from_solver
        or in_values[: 1 if formula.has(page.time.instant, page.time.lag) else None]
        or [_simplest_line(page, left)[1] if formula == left else formula]
    )


def _simplest_line(page: Page, letter: sp.Basic) -> tuple[sp.Basic, sp.Basic]:
    """Return the two ends of the latest line for a letter."""
    line = page.latest_line(letter)
    forms = [form for form in line.forms if not isinstance(form, Rule | Approximately)] or [page.definition(letter)]
    return line.left, unwrapped(forms[-1])


def _letters_of(page: Page, formulas: Iterable[sp.Basic]) -> set[sp.Basic]:
    return {letter for formula in formulas for letter in letters_in(formula) if page.has_shown(letter)}


def _definitions(page: Page, letters: set[sp.Basic]) -> dict[sp.Basic, sp.Basic]:
    """Give the letters in the simplest forms that the page has, and so on down to the parameters."""
    found: dict[sp.Basic, sp.Basic] = {}
    seen, due = set(letters), sorted(letters, key=lambda letter: (-page.number_of(letter), str(letter)))
    while due and len(found) <= _MAX_LETTERS_REPEATED:
        left, formula = _simplest_line(page, due.pop(0))
        found[left] = formula
        due += sorted(new := _letters_of(page, [formula]) - seen, key=str)
        seen |= new
    return found
