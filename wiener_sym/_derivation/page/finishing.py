"""What is done to the blocks of the steps once they are all written."""

from collections.abc import Iterable, Iterator

import sympy as sp

from wiener_sym._printing.document import Approximately, Block, Display, Exactly, Form, Paragraph, Rule
from wiener_sym._summaries.labels import with_and

Blocks = tuple[Block, ...]


def in_brief(title: str, written: Blocks) -> Blocks:
    """Keep the statement of the problem. Of every other sentence, keep only the equations."""
    blocks: list[Block] = []
    is_statement = title == "Problem"
    for block in written:
        is_statement &= not (isinstance(block, Paragraph) and block.lead)
        if is_statement or not isinstance(block, Paragraph):
            blocks.append(block)
            continue
        kept = [piece for piece in block.pieces if isinstance(piece, sp.Eq) and type(piece.lhs) is not sp.Symbol]
        if kept or block.lead or not blocks:
            blocks.append(Paragraph(*with_and(kept), *["."] * bool(kept), lead=block.lead))
    return tuple(blocks)


def with_unit_step_named(steps: Iterable[Blocks], instant: sp.Symbol) -> Iterator[Blocks]:
    """Say what u(n) is, after the first formula that has it and ends a sentence."""
    is_named = False
    for blocks in steps:
        place = None if is_named else _end_of_sentence_with_step(blocks)
        if place is not None:
            is_named, words = True, ("where ", sp.Heaviside(instant, 1), " is the unit step.")
            following = blocks[place] if place < len(blocks) else None
            goes_on = isinstance(following, Paragraph) and not following.lead
            rest = (" ", *following.pieces) if isinstance(following, Paragraph) and goes_on else ()
            blocks = (*blocks[:place], Paragraph(*words, *rest), *blocks[place + goes_on :])
        yield blocks


def _end_of_sentence_with_step(blocks: Blocks) -> int | None:
    has_step = False
    for place, block in enumerate(blocks):
        if isinstance(block, Display):
            has_step |= any(_has_step(form) for form in block.forms)
        elif has_step and isinstance(block, Paragraph) and not str(next(iter(block.pieces), ""))[:1].islower():
            return place
        else:
            has_step = False
    return len(blocks) if has_step else None


def _has_step(form: Form) -> bool:
    return not isinstance(form, Approximately) and (form.value if isinstance(form, Exactly | Rule) else form).has(
        sp.Heaviside
    )
