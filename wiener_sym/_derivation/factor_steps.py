"""The derivation of a spectral factorization."""

from collections.abc import Iterator

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import laurent_expr
from wiener_sym._algebra.circle.roots import Factor, in_order, roots_of
from wiener_sym._algebra.circle.sorting import RootSorter
from wiener_sym._algebra.facts.writing import reciprocal_expr, written
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._derivation.common_steps import SPECTRA_COMBINE, model_step
from wiener_sym._derivation.identities import Equal, FromRoots, Mirror, OneSided
from wiener_sym._derivation.labels import VARIANCE, equation, words
from wiener_sym._derivation.step import Step
from wiener_sym._printing.document import Approximately, Inline, Table
from wiener_sym._printing.labels import Label, subscripted
from wiener_sym._symbols import z
from wiener_sym._theory.spectra.factorization import Factorization

_ZEROS, _POLES = words("zeros kept"), words("poles kept")
_GAIN = words("gain")
_MAX_ROOTS = 8
_MAX_DEGREE_TO_REFLECT = 6


def factor_route(factor: Factorization) -> Iterator[Step]:
    letter = subscripted("S", *([factor.name] if factor.name else []))
    spectrum = letter.at("z")
    yield from model_step(factor.model, "We factor the spectrum of the process that these lines define.")
    yield Step(
        "The spectrum",
        f"{SPECTRA_COMBINE} "
        * bool(factor.model)
        + "A spectrum is unchanged when 1/z takes the place of z. Its poles and zeros therefore come in pairs p and "
        "1/p, mirror images in the unit circle.",
        (equation(spectrum, factor.spectrum),),
        (Equal(spectrum, Mirror(spectrum)), Equal(spectrum, factor.spectrum)),
    )
    yield from factor_steps(factor, letter)


def factor_steps(factor: Factorization, letter: Label) -> Iterator[Step]:
    spectrum, plus, minus = letter.at("z"), letter.marked("+").at("z"), letter.marked("-").at("z")
    inside, circle, poles = (
        _roots(group, factor) for group in (factor.zeros_inside, factor.zeros_on_circle, factor.poles_inside)
    )
    monic = FromRoots(_ZEROS) / FromRoots(_POLES)
    whole = Equal(spectrum, VARIANCE * monic * Mirror(monic))
    shared = " Zeros on the circle come twice, and each factor takes one." if circle else ""
    yield Step(
        "Poles and zeros",
        f"The causal factor keeps the roots inside the unit circle, and leaves their mirror images.{shared}",
        (equation(_ZEROS, sp.Tuple(*inside, *circle)), equation(_POLES, sp.Tuple(*poles))),
        (whole,),
        _root_table(factor, inside, circle, poles),
    )
    if reflections := tuple(_reflections(factor)):
        reason = (
            "The model has a zero outside the unit circle, so it is not minimum phase. Moving that zero to its "
            "mirror image changes the spectrum by a constant only, which goes into the gain."
        )
        yield Step("Reflecting the zeros outside", reason, reflections)
    yield Step(
        "The gain",
        "With each root written as a factor that starts with 1, a constant is left over. It is the innovation "
        "variance, and each of the two factors takes its square root.",
        (equation(VARIANCE, factor.innovation_variance), equation(_GAIN, factor.gain)),
        (whole, Equal(_GAIN**2, VARIANCE)),
    )
    yield Step(
        "The two factors",
        "The first factor is causal, stable and minimum phase. The second is the first at 1/z, and their product "
        "is the spectrum.",
        (equation(plus, factor.plus), equation(minus, factor.minus)),
        (Equal(plus * minus, spectrum), Equal(minus, Mirror(plus)), Equal(plus, _GAIN * monic), OneSided(plus, True)),
    )


def _roots(group: tuple[Factor, ...], factor: Factorization) -> tuple[sp.Expr, ...]:
    return in_order([root for f in group for root in roots_of(f, factor.solved_under) for _ in range(f.power)])


def _root_table(
    factor: Factorization, inside: tuple[sp.Expr, ...], circle: tuple[sp.Expr, ...], poles: tuple[sp.Expr, ...]
) -> Table | None:
    def row(kind: str, root: sp.Expr, side: str) -> tuple[Inline, ...]:
        modulus = sp.S.One if side == "on the circle" else sp.Abs(root, evaluate=root.is_Rational)
        if not root.is_number:
            return kind, root, "", modulus, side
        exact = root if size(root) < 12 and not root.has(Constant) else ""
        return kind, exact, Approximately(root), Approximately(modulus), side

    rows: list[tuple[Inline, ...]] = []
    for kind, roots, mirrored in (("zero", inside, True), ("zero", circle, False), ("pole", poles, True)):
        for root in roots[-_MAX_ROOTS:]:
            pair = (
                [(root, "inside"), (reciprocal_expr(root, factor.solved_under), "outside")]
                if mirrored
                else [(root, "on the circle")] * 2
            )
            rows += [row(kind, *entry) for entry in pair]
        if len(roots) > _MAX_ROOTS:
            rows.append((kind, "", f"and {len(roots) - _MAX_ROOTS} more pairs", "", ""))
    return (
        Table(("Root", "Exactly", "In decimals", "Modulus", "Side"), tuple(rows)).without_empty_columns()
        if rows
        else None
    )


def _reflections(factor: Factorization) -> Iterator[sp.Eq]:
    conditions = factor.solved_under.copy()
    sorter, present = RootSorter(conditions, [factor.S], presume=True), dict(factor.S.zeros)
    for poly in dict.fromkeys(factor.model_zeros):
        if poly not in present or poly.degree > _MAX_DEGREE_TO_REFLECT or poly.mirrored() in factor.model_zeros:
            continue
        if (sides := sorter.sides(poly)).outside.degree > 0:
            before, after = (
                [laurent_expr(p, conditions, 0, variable) for variable in (1 / z, z) for p in polys]
                for polys in ([poly], [sides.inside, sides.outside])
            )
            yield equation(sp.Mul(*before), sp.Mul(written(sides.scale**2, conditions), *after))
