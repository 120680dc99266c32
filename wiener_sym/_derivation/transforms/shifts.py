"""What a shift in continuous time does to partial fractions: it changes the weights of the terms on one side."""

from dataclasses import replace
from math import factorial

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.memory import Topic
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.modes import Expansion, Mode
from wiener_sym._derivation.transforms.sequences import name_pairs
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import factors, kept, plain, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import words
from wiener_sym._symbols import t
from wiener_sym._theory.transforms.leads import direction_of

_TERM = words("shifted term")
_SHIFTED = Topic[tuple[tuple[Mode, ...], sp.Expr], Expansion]()


def shifted(page: Page, whole: sp.Expr, found: Expansion, lead: sp.Expr) -> Expansion:
    """Return the causal part of ``whole``, which is ``found`` with a lead, or for a lag its anticausal part."""
    is_ahead = direction_of(lead, page.conditions) > 0
    own, known = replace(found.side(causal=is_ahead), impulses={}), page.memory[_SHIFTED]
    if not own.modes:
        return own
    if (own.modes, lead) not in known:
        known[own.modes, lead] = _moved(page, whole, own, lead, page.words.future if is_ahead else page.words.past)
    return known[own.modes, lead]


def _moved(page: Page, whole: sp.Expr, own: Expansion, lead: sp.Expr, side: str) -> Expansion:
    if [(mode.root, mode.order) for mode in own.modes] == [(0, 1)]:
        page.say("The term {} stands for a constant, which the shift leaves as it is.", own.formula)
        return own
    name_pairs(page, own, goes_on=False)
    # A term of higher order brings in all the lower ones.
    every = (replace(mode, weight=sp.S.One, order=j) for mode in own.modes for j in range(mode.order, 0, -1))
    blanks = list(dict.fromkeys(every))
    first = [mode for mode in blanks if not mode.is_twin]
    letters = dict(zip(first, page.alphabet.letters(alphabet.RESIDUE, len(first)), strict=True))
    weights = letters | {mode: sp.conjugate(letters[mode.partner]) for mode in blanks if mode.is_twin}
    moved = replace(own, modes=tuple(replace(mode, weight=weights[mode]) for mode in blanks))
    before, after = own.modes_at(t + lead), moved.modes_at(t)
    page.say("The shift puts {} for t. So for", t + lead)
    page.say(f"{side} the time function of {{}} is", whole)
    page.show(whole.as_sequence(page.time) if isinstance(whole, Label) else _TERM, Rule(before), Rule(after))
    page.claim(Equal(plain(before), plain(after)))
    page.say("with the weights" if len(letters) > 1 else "with the weight")
    page.define_together((letter, _moved_weight(own, blank, lead)) for blank, letter in letters.items())
    return moved


def _moved_weight(own: Expansion, blank: Mode, lead: sp.Expr) -> sp.Expr:
    """Return the weight of a shifted term, to which each term of the same root and no lower order adds."""
    step = kept(-lead if blank.is_mirrored else lead)
    same = (mode for mode in own.modes if (mode.root, mode.is_mirrored) == (blank.root, blank.is_mirrored))
    gaps = ((mode.weight, mode.order - blank.order) for mode in same if mode.order >= blank.order)
    parts = (factors(kept(weight), step**gap / factorial(gap)) for weight, gap in gaps)
    return factors(terms(*parts), sp.exp(kept(blank.root) * step))
