"""The transform of a given correlation, term by term, from the pairs that a table has."""

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation.page.memory import Topic
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.brackets import Bracket
from wiener_sym._derivation.transforms.pair_tables import PAIR_TABLES, PairTable, TransformRow
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import EVEN_PAIR_NAMED
from wiener_sym._printing.document import Rule
from wiener_sym._printing.notation import factors, kept, terms
from wiener_sym._summaries import alphabet

_ROWS_NAMED = Topic[TransformRow, bool]()


class _Match(NamedTuple):
    """A term as what stands in front, times a row of the table with these values for its letters."""

    front: Product
    row: TransformRow
    values: tuple[sp.Expr, ...]


def transformed(page: Page, correlation: sp.Expr, line: str) -> tuple[list[sp.Expr], list[Product]]:
    """Name the pairs that the correlation in this ``line`` needs.

    Return the sum with the numbers put in, in a list that is empty if that would not help, and the sum's terms.
    """
    table = PAIR_TABLES[page.time]
    found = {term: _matched(table, term, page.time.lag) for term in table.terms_of(correlation)}
    rest = sp.Add(*(term for term, match in found.items() if match is None))
    matches = [match for match in found.values() if match is not None]
    for match in matches:
        if page.memory.is_first(_ROWS_NAMED, match.row):
            _name_row(page, table, match.row)
    parts = [front * row.transform(*values) for front, row, values in matches]
    put_in = [factors(front.formula, row.transform(*map(kept, values)).formula) for front, row, values in matches]
    if rest != 0:
        parts.append(table.from_definition(page, rest))
        put_in.append(parts[-1].formula)
    page.say("So {} gives" if page.is_in_paragraph else "Likewise {} gives", line)
    steps = [terms(*put_in)] if any(match.values for match in matches) else []
    return steps, [_worked_out(page, part) for part in parts]


def _worked_out(page: Page, product: Product) -> Product:
    """Return the product with its scale and each coefficient in their shortest forms."""
    scale = page.write(scalar(product.scale))
    brackets = tuple((Bracket.of(b.poly, page.conditions, b.lowest), power) for b, power in product.brackets)
    return replace(product, scale=scale, brackets=brackets)


def _name_row(page: Page, table: PairTable, row: TransformRow) -> None:
    rate = page.alphabet.standing(alphabet.ANY_POLE)
    frequency = page.alphabet.standing(alphabet.FREQUENCY) if row in table.waves.values() else sp.S.Zero
    sequence, function = row.sequence(rate, frequency), row.transform(*row.arguments(rate, frequency)).formula
    if row.is_long:
        page.say(f"A table of {page.time.transform}s has the pair")
        page.show(sp.Function(table.operator)(sequence), Rule(function))
        page.say("We put our values into it.")
    else:
        page.say("The transform of {} is {}.", sequence, function)
    if row is table.two_sided:
        page.memory[EVEN_PAIR_NAMED][None] = True


def _matched(table: PairTable, term: sp.Expr, lag: sp.Symbol) -> _Match | None:
    weight, shape = term.as_independent(lag, as_Add=False)
    if (advance := table.advance_of_impulse(shape)) is not None:
        return _Match(Product(weight, advance), table.impulse, ())
    if (decay := table.decay_in(shape)) is None:
        return None
    front = Product(weight, decay.advance)
    if decay.distance == lag:
        return _Match(front, table.one_sided, (decay.rate,)) if decay.rest == sp.Heaviside(lag, 1) else None
    if decay.rest in (1, decay.distance):
        return _Match(front, table.two_sided if decay.rest == 1 else table.ramp, (decay.rate,))
    if (row := table.waves.get(decay.rest.func)) is None or decay.advance != 0:
        return None
    frequency = _frequency_of(decay.rest, lag)
    return None if frequency.has(lag) else _Match(front, row, row.arguments(decay.rate, frequency))


def _frequency_of(wave: sp.Expr, lag: sp.Symbol) -> sp.Expr:
    """Return the w of cos(w k), sin(w |k|) or exp(j w k). For any other wave, the result still holds the lag."""
    (argument,) = wave.args
    if isinstance(wave, sp.cos):
        return argument.xreplace({abs(lag): lag}) / lag
    return argument / abs(lag) if isinstance(wave, sp.sin) else argument / lag / sp.I
