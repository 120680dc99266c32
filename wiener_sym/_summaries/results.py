"""What the printed results of several kinds share."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of
from wiener_sym._printing.document import Approximately, Block, Inline, Paragraph, Table

# Past this order, h(n) as a sum over the poles is pages long, and its first samples say more.
MAX_POLES_SHOWN = 8
MAX_TAPS_SHOWN = 12
MAX_ROWS = 128
_FIRST_ROWS, _LAST_ROWS = 24, 4


def has_short_sequence(H: TwoSided) -> bool:
    return max(map(degree_of, (H.causal_poles, H.anticausal_poles))) <= MAX_POLES_SHOWN


def table_of_values(
    header: tuple[str, ...], places: Sequence[int], columns: Sequence[Sequence[sp.Expr]], where: str
) -> list[Block]:
    """Give a row of decimals for each place. A long table loses its middle, and says ``where`` all of it is."""
    rows: list[tuple[Inline, ...]] = [
        (str(place), *map(Approximately, values)) for place, *values in zip(places, *columns, strict=True)
    ]
    if len(rows) <= MAX_ROWS:
        return [Table(header, tuple(rows))]
    table = Table(header, (*rows[:_FIRST_ROWS], ("...",) * len(header), *rows[-_LAST_ROWS:]))
    return [table, Paragraph(f"All {len(rows):,} {where}, and in --format json.")]
