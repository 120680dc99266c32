"""The sentence that lists a result's parameters and the conditions on them."""

from collections.abc import Sequence, Set

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._printing.document import Block, Inline, Paragraph
from wiener_sym._printing.formulas.page_typesetting import can_be_shown
from wiener_sym._printing.labels import Between, Label
from wiener_sym._printing.style import Style
from wiener_sym._symbols import CONTINUOUS, DISCRETE

CONVENTION = Paragraph(
    "Spectra are two-sided, with ",
    Label("omega^2 = -s^2", r"\omega^{2} = -s^{2}"),
    ", and a power is ",
    Label("the integral of S(j omega) d omega/(2 pi)", r"\int S(\mathrm{j}\omega) \, d\omega/(2\pi)"),
    " over all frequencies.",
)
_LONGEST_CONDITION = 120
# Books differ in their convention for spectra in continuous time only.
_CONVENTIONS = {DISCRETE: (), CONTINUOUS: (CONVENTION,)}


def parameter_blocks(parameters: Set[sp.Symbol], relations: Sequence[sp.Rel]) -> list[Block]:
    """List the letters that were taken as parameters, so that a misread one shows, and their conditions."""
    letters = [piece for symbol in sorted(parameters, key=str) for piece in (", ", symbol)]
    pieces: list[Inline] = ["Parameters: ", *letters[1:], ". " if relations else "."] if letters else []
    pieces += condition_pieces("Conditions: ", relations, _LONGEST_CONDITION)
    return [Paragraph(*pieces)] if pieces else []


def condition_pieces(opening: str, relations: Sequence[sp.Rel], longest: int) -> list[Inline]:
    shown = [relation for relation in relations if _can_be_read(relation, longest)]
    pieces = _conditions(opening, shown)
    if hidden := len(relations) - len(shown):
        count = "One further condition is" if hidden == 1 else f"{hidden} further conditions are"
        pieces.append(f" {count} too long to print: the result's conditions attribute has them all.")
    return pieces


def note_blocks(conditions: Conditions) -> list[Paragraph]:
    """Return any convention for spectra, and the notes on how doubtful input was read."""
    return [*_CONVENTIONS[conditions.time], *(Paragraph(f"Note: {r}") for r in conditions.remarks)]


def _can_be_read(relation: sp.Rel, longest: int) -> bool:
    """Return whether a condition is short enough to print. An excluded value says nothing once it is rounded."""
    sides = [side.xreplace({each: each.rows[0][0] for each in side.atoms(Guarded)}) for side in relation.args]
    if sum(map(size, sides)) >= longest:
        return False
    is_excluded = isinstance(relation, sp.Ne) and not any(side.has(Constant) for side in sides)
    return not is_excluded or all(can_be_shown(side, Style(time=DISCRETE)) for side in sides)


def _conditions(opening: str, relations: Sequence[sp.Rel]) -> list[Inline]:
    pieces: list[Inline] = []
    for relation in relations:
        previous = pieces[-1] if pieces else None
        if isinstance(previous, sp.Gt | sp.Ge) and isinstance(relation, sp.Lt | sp.Le) and previous.lhs == relation.lhs:
            pieces[-1] = Between(previous, relation)
            continue
        pieces.append(", " if pieces else opening)
        pieces += [relation.rhs, " is an integer"] if isinstance(relation, sp.Eq) else [relation]
    return [*pieces, "."] if pieces else []
