"""Some steps of a derivation, to stand without the others."""

from collections.abc import Iterable, Iterator, Sequence

import sympy as sp

from wiener_sym._errors import WienerError
from wiener_sym._printing.document import Block, Cited, Display, Inline, Paragraph
from wiener_sym._summaries.labels import with_and


def excerpt(blocks: Sequence[Block], titles: str | Iterable[str]) -> list[Block]:
    """Return the passages with these titles. A citation of a line that is left out names what that line gives."""
    passages: list[tuple[str, Block]] = []
    for block in blocks:
        passages.append((getattr(block, "lead", "") or passages[-1][0], block))
    known = {_plain(title): title for title, _ in passages}
    asked = [titles] if isinstance(titles, str) or not isinstance(titles, Iterable) else list(titles)
    for title in asked or [""]:
        if _plain(title) not in known:
            raise WienerError(f"There is no step '{str(title)[:60]}'. The steps are: {', '.join(known.values())}.")
    picked = [block for title, block in passages if _plain(title) in map(_plain, asked)]
    shown = {block.number for block in picked if isinstance(block, Display)}
    left_out: dict[int, list[sp.Basic]] = {}
    for block in blocks:
        if isinstance(block, Display) and block.number not in shown:
            left_out.setdefault(block.number, []).append(block.left)

    def named(piece: Inline) -> Iterator[Inline]:
        if not isinstance(piece, Cited) or piece.number not in left_out:
            yield piece
        elif isinstance((lefts := left_out[piece.number])[0], sp.MatMul):
            yield "the linear system"
        else:
            yield from (f"the equation{'s' * (len(lefts) > 1)} for ", *with_and(lefts))

    return [
        Paragraph(*(own for piece in block.pieces for own in named(piece)), lead=block.lead)
        if isinstance(block, Paragraph)
        else block
        for block in picked
    ]


def _plain(title: object) -> str:
    return str(title).strip().lower().replace("–", "-")
