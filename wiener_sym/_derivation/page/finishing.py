"""What is done to the blocks of the steps once they are all written."""

from collections.abc import Iterable, Iterator, Sequence

import sympy as sp

from wiener_sym._printing.document import Block, Display, Form, Inline, Paragraph, unwrapped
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
    """Say what u(n) is, at the end of the first clause that has it."""
    words: Sequence[Inline] = ("where ", sp.Heaviside(instant, 1), " is the unit step")
    for blocks in steps:
        named = _with_remark(blocks, words) if words else None
        words = () if named else words
        yield named or blocks


def _with_remark(blocks: Blocks, words: Sequence[Inline]) -> Blocks | None:
    is_due = False
    for place, block in enumerate(blocks):
        before, after = blocks[:place], blocks[place + 1 :]
        if isinstance(block, Display):
            is_due |= any(map(_has_step, block.forms))
        if not isinstance(block, Paragraph):
            continue
        if is_due and not block.lead and not str(block.pieces[0])[0].islower():
            return (*before, Paragraph(*words, ". ", *block.pieces), *after)
        is_due = False
        for index, piece in enumerate(block.pieces):
            if is_due and isinstance(piece, str) and piece.startswith((",", ".")):
                pieces = (*block.pieces[:index], ", ", *words, *block.pieces[index:])
                return (*before, Paragraph(*pieces, lead=block.lead), *after)
            is_due |= _has_step(piece)
    return (*blocks, Paragraph(*words, ".")) if is_due else None


def _has_step(form: Form | Inline) -> bool:
    value = unwrapped(form)
    return isinstance(value, sp.Basic) and value.has(sp.Heaviside)
