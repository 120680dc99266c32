"""The derivation of a split into causal and anticausal parts."""

from collections.abc import Iterator

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import laurent_expr
from wiener_sym._algebra.circle.moduli import largest_modulus
from wiener_sym._algebra.circle.roots import Factor
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._derivation.identities import Equal, OneSided, Region, TransformPair
from wiener_sym._derivation.labels import ANTICAUSAL_PART, CAUSAL_PART, RESPONSE, ROC, TRANSFER, equation
from wiener_sym._derivation.step import Step
from wiener_sym._derivation.summaries import has_short_sequence
from wiener_sym._printing.document import Approximately, Inline, Table
from wiener_sym._printing.labels import Annulus, Label
from wiener_sym._symbols import n, z
from wiener_sym._theory.transforms.inverse import sequence_of
from wiener_sym._theory.transforms.partial_fractions import Expansion, Term
from wiener_sym._theory.transforms.split import Split, term_expr

_FIRST_QUOTIENT, _FIRST_REST = Label("Q_1(z)", "Q_1(z)"), Label("H_1(z)", "H_1(z)")
_SECOND_QUOTIENT, _SECOND_REST = Label("Q_2(z)", "Q_2(z)"), Label("H_2(z)", "H_2(z)")
_RIGHT, _LEFT = Label("h_+(n)", "h_+(n)"), Label("h_-(n)", "h_-(n)")

SIDE_RULE = (
    "A term is causal when its pole lies within the inner edge of the region of convergence, and anticausal when "
    "it lies beyond the outer edge."
)


def split_route(split: Split) -> Iterator[Step]:
    conditions, expansion = split.solved_under, split.expansion
    yield Step(
        "The function and its region",
        "The region of convergence is an annulus between poles. It decides which sequence the function stands for.",
        (equation(TRANSFER, split.expr), equation(ROC, Annulus(*split.roc))),
        (Equal(TRANSFER, split.expr), Region(ROC, TRANSFER)),
    )
    if expansion is None:
        reason = (
            "The denominator is the product of a factor with the poles within the region's inner edge and one with "
            "those beyond its outer edge. Partial fractions over these two factors give the two parts."
        )
    else:
        yield from _expansion_steps(expansion, conditions)
        reason = (
            f"{SIDE_RULE} Positive powers of z are anticausal. Negative powers are causal, and so is the constant, "
            "which is the sample at n = 0."
        )
    yield Step(
        "The two parts",
        reason,
        (equation(CAUSAL_PART, split.causal), equation(ANTICAUSAL_PART, split.anticausal)),
        (
            Equal(CAUSAL_PART + ANTICAUSAL_PART, TRANSFER),
            OneSided(CAUSAL_PART, True, ROC),
            OneSided(ANTICAUSAL_PART, False, ROC),
        ),
        side_table(expansion, conditions),
    )
    if has_short_sequence(split):
        right, left = (sequence_of(part, conditions, n) for part in (split.H.causal_part(), split.H.anticausal_part()))
        yield Step(
            "The sequences",
            "Each power of z gives an impulse. A causal pole p gives powers of p from n = 0 on, and an anticausal "
            "one gives them, negated, up to n = -1.",
            (equation(_RIGHT, right), equation(_LEFT, left), equation(RESPONSE, split.sequence)),
            tuple(
                TransformPair(*pair, ROC)
                for pair in ((_RIGHT, CAUSAL_PART), (_LEFT, ANTICAUSAL_PART), (RESPONSE, TRANSFER))
            ),
        )


def _expansion_steps(expansion: Expansion, conditions: Conditions) -> Iterator[Step]:
    def over_bottom(top: Poly) -> sp.Expr:
        return laurent_expr(top, conditions) / laurent_expr(expansion.denominator, conditions)

    first = "Dividing from the highest power of z down takes off the positive powers, and with them a constant."
    yield Step(
        "Long division in z",
        f"{first} The quotient and the remainder over the denominator add up to the function."
        if expansion.quotient_in_z
        else "There is no positive power of z to take off, so the quotient is zero and the whole function remains.",
        (
            equation(_FIRST_QUOTIENT, laurent_expr(expansion.quotient_in_z, conditions, 0, z)),
            equation(_FIRST_REST, over_bottom(expansion.first_remainder)),
        ),
        (Equal(_FIRST_QUOTIENT + _FIRST_REST, TRANSFER),),
    )
    yield Step(
        "Long division in 1/z",
        "Dividing from the highest power of 1/z down takes off a polynomial in 1/z, and leaves a proper fraction."
        if expansion.quotient_in_w
        else "What remains is already a proper fraction in 1/z, so this quotient is zero.",
        (
            equation(_SECOND_QUOTIENT, laurent_expr(expansion.quotient_in_w, conditions)),
            equation(_SECOND_REST, over_bottom(expansion.proper_remainder)),
        ),
        (Equal(_SECOND_QUOTIENT + _SECOND_REST, _FIRST_REST),),
    )
    yield Step(
        "Partial fractions",
        "The proper fraction expands in powers of 1/z, with a term for each power of each factor of the denominator.",
        (equation(_SECOND_REST, sp.Add(*(term_expr(term, conditions) for term in expansion.terms))),),
    )


def side_table(expansion: Expansion | None, conditions: Conditions) -> Table | None:
    def row(term: Term) -> tuple[Inline, ...]:
        modulus, side = largest_modulus([Factor(term.factor)], conditions), "causal" if term.causal else "anticausal"
        return laurent_expr(term.factor, conditions) ** term.power, Approximately(modulus), side

    rows = tuple(map(row, expansion.terms if expansion else ()))
    return Table(("Denominator", "Modulus of its pole", "Side"), rows) if rows else None
