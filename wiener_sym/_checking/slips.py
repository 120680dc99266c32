"""What a slip is, and the slips of factorizations and splits."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

import sympy as sp

from wiener_sym._algebra.axis.formulas_in_s import polynomial_expr, two_sided_expr
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.numeric.at_points import ball_of
from wiener_sym._algebra.numeric.conjugates import conjugated, mirrored_formula
from wiener_sym._algebra.sided.roots import listed_roots
from wiener_sym._checking.answers import SHAPES, Items, Shape, compared_value, items_of, time_of
from wiener_sym._records import Region, Roc, Strip, Value
from wiener_sym._symbols import Time, k, n, s, t, z
from wiener_sym._theory.solved import Solved
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.exponentials import settled
from wiener_sym._theory.transforms.inverse_laplace import without_impulses
from wiener_sym._theory.transforms.split import Split
from wiener_sym._theory.transforms.split_in_s import SplitInS

# A sentence for the student, and a way to work out the value that the slip gives.
Slip = tuple[str, Callable[[], Value]]

_MAX_ZEROS_TO_COMBINE = 5


def wrong_side(time: Time) -> str:
    if time.is_continuous:
        return "This comes of taking a root from the wrong half plane: S+ takes those on the left, with Re(s) < 0."
    return "This is what comes of leaving a zero of the factor S+ outside the unit circle: S+ takes those inside."


def time_slips(solved: Solved, name: str) -> Iterator[Slip]:
    """Those that any sequence or transform invites."""
    if SHAPES[name] not in (Shape.FUNCTION, Shape.SEQUENCE):
        return
    value: sp.Expr = compared_value(solved, name)
    if time_of(solved).is_continuous:
        yield from _continuous_time_slips(value, SHAPES[name])
        return
    yield (
        "This is the right answer reversed in time: check the sign of the lag. A delay is z^-1.",
        lambda: value.xreplace({z: 1 / z, n: -n}),
    )
    for step, word in ((1, "late"), (-1, "early")):
        yield (
            f"This is the right answer one sample too {word}: the lag is off by one.",
            partial(_delayed, value, step, SHAPES[name]),
        )
    if SHAPES[name] is Shape.SEQUENCE:
        impulse, in_k = sp.KroneckerDelta(n, 0), value.xreplace({n: k})
        yield (
            "This is right for n >= 0 only, but as written it goes on for n < 0. Mind the step u(n), or |n|.",
            lambda: value * sp.Heaviside(n, 1) + settled(in_k)[0] * sp.Heaviside(-n - 1, 1),
        )
        yield (
            "The sample at n = 0 is missing: it belongs to the causal side, whose step is u(n).",
            lambda: value - value.xreplace({n: sp.S.Zero}) * impulse,
        )
        yield (
            "The sample at n = 0 is on the anticausal side too, whose step is u(-n-1) and not u(-n).",
            lambda: value + settled(in_k.xreplace({k: -k}))[0].xreplace({k: sp.S.Zero}) * impulse,
        )


def _continuous_time_slips(value: sp.Expr, shape: Shape) -> Iterator[Slip]:
    yield (
        "This is the right answer reversed in time: check the sign of the lag. A delay by T is exp(-s T).",
        lambda: value.xreplace({s: -s, t: -t}),
    )
    if shape is Shape.SEQUENCE:
        yield (
            "This is right for t > 0 only, but as written it goes on for t < 0. Mind the step u(t), or |t|.",
            lambda: value.xreplace({sp.Heaviside(t, 1): sp.S.One, sp.Heaviside(-t, 0): sp.S.Zero, sp.Abs(t): t}),
        )
        yield (
            "An impulse is missing. A transform that does not fall off at high frequencies has one: divide first.",
            lambda: without_impulses(value),
        )


def _delayed(value: sp.Expr, step: int, shape: Shape) -> sp.Expr:
    return value.xreplace({n: n - step}) if shape is Shape.SEQUENCE else value / z**step


def choices_of_zeros(zeros: Items, on_circle: Container[sp.Expr] = ()) -> Iterator[tuple[int, ...]]:
    """The places of zeros that may have been swapped for their mirror images, a conjugate pair as one."""
    groups: list[list[int]] = []
    values = [complex(ball_of(zero, {})) for zero in zeros]
    for place, value in enumerate(values):
        if value == 0 or zeros[place] in on_circle:
            continue
        near = 1e-12 * abs(value)
        alone = (group for group in groups if len(group) == 1 and abs(value.imag) > near)
        twin = next((group for group in alone if abs(values[group[0]] - value.conjugate()) < near), None)
        if twin is None:
            groups.append([place])
        else:
            twin.append(place)
    sizes: Sequence[int] = range(1, len(groups) + 1) if len(groups) <= _MAX_ZEROS_TO_COMBINE else (1, len(groups))
    for size in sizes:
        for chosen in combinations(groups, size):
            yield tuple(place for group in chosen for place in group)


def _mirror_image(root: sp.Expr, time: Time) -> sp.Expr:
    """In continuous time the roots are real or come in pairs, so that no conjugate is needed."""
    return -root if time.is_continuous else 1 / conjugated(root)


def with_mirror_images(roots: Items, places: tuple[int, ...], time: Time) -> Items:
    return tuple(_mirror_image(root, time) if place in places else root for place, root in enumerate(roots))


def factor_slips(solved: Factorization, name: str) -> Iterator[Slip]:
    time = solved.time
    inside, outside = (
        ("on the left", "in the right half plane") if time.is_continuous else ("inside", "outside the unit circle")
    )
    if solved.S.is_complex and name != "innovation_variance":
        sentence = "A conjugate is missing: a root p pairs with 1/p*, and S-(z) = S+*(1/z*)."
        yield sentence, lambda: tuple(map(conjugated, items_of(getattr(solved, name))))
    if name in ("plus", "minus"):
        monic = solved.monic if name == "plus" else solved.domain.mirrored(solved.monic)
        yield (
            "This is the monic factor: the gain, the square root of the innovation variance, is left out.",
            lambda: monic,
        )
        yield (
            "The gain here is the whole innovation variance, but each factor takes its square root.",
            lambda: solved.innovation_variance * monic,
        )
        yield (
            f"S+ and S- are swapped: S+ has its roots {inside}, and S- has them {outside}.",
            lambda: solved.minus if name == "plus" else solved.plus,
        )
    elif name == "monic":
        yield "This is S+ with its gain. The monic factor is divided by that gain.", lambda: solved.plus
    elif name == "innovation_variance":
        yield "This is the gain of S+. The innovation variance is its square.", lambda: solved.gain
        yield ("This is R(0), the variance of the process itself.", lambda: _power(solved))
    else:
        roots, other = getattr(solved, name), {"poles", "zeros"} - {name}
        roots = tuple(root for root in roots if root != 0 or time.is_continuous)
        mirrored = tuple(_mirror_image(root, time) for root in roots)
        yield f"These are the {name} of all of S. S+ has none {outside}.", lambda: roots + mirrored
        yield f"These are the {name} of S-, which lie {outside}.", lambda: mirrored
        yield f"These are the {min(other)}, not the {name}.", lambda: getattr(solved, min(other))
    if time.is_continuous:
        yield from _with_roots_on_right(solved, name)
    elif name != "poles":
        on_circle = listed_roots(solved.zeros_on_circle, 0, solved.solved_under)
        for places in choices_of_zeros(solved.zeros, on_circle):
            yield wrong_side(time), partial(_with_zeros_outside, solved, name, places, True)
            if name in ("plus", "minus"):
                yield wrong_side(time), partial(_with_zeros_outside, solved, name, places, False)


def _power(solved: Factorization) -> sp.Expr:
    own = Correlation(solved.S)
    return sp.oo if own.has_impulses else written(own.at_zero(solved.conditions.copy()), solved.conditions)


def _with_roots_on_right(solved: Factorization, name: str) -> Iterator[Slip]:
    """A zero or a pole, with either sign of the factor that it gives."""
    if SHAPES[name] is Shape.NUMBER:
        return
    roots = getattr(solved, name) if SHAPES[name] is Shape.ROOTS else solved.zeros + solved.poles

    def moved(places: tuple[int, ...], sign: int) -> Value:
        if SHAPES[name] is Shape.ROOTS:
            return with_mirror_images(roots, places, solved.time)
        swap = sp.Mul(*(((s + roots[i]) / (s - roots[i])) ** (1 if i < len(solved.zeros) else -1) for i in places))
        return sign * getattr(solved, name) * (1 / swap if name == "minus" else swap)

    for places in choices_of_zeros(roots):
        for sign in (1, -1) if name == "monic" else (1,):
            yield wrong_side(solved.time), partial(moved, places, sign)


def _with_zeros_outside(solved: Factorization, name: str, places: tuple[int, ...], rescaled: bool) -> Value:
    """A factor that is ``rescaled`` still multiplies out to the spectrum."""
    if name == "zeros":
        return with_mirror_images(solved.zeros, places, solved.time)
    moved = [solved.zeros[place] for place in places]
    scale = (abs(sp.Mul(*moved)) if solved.S.is_complex else sp.Mul(*moved)) if rescaled else sp.S.One
    if name == "innovation_variance":
        return solved.innovation_variance * scale**2
    swap = sp.Mul(*((1 - 1 / (conjugated(zero) * z)) / (1 - zero / z) for zero in moved))
    swap = mirrored_formula(swap) if name == "minus" else swap
    return getattr(solved, name) * swap * (1 if name == "monic" else scale)


def split_slips(solved: Split, name: str) -> Iterator[Slip]:
    if name in ("causal", "anticausal"):
        value, other = getattr(solved, name), "anticausal" if name == "causal" else "causal"
        what = "The impulse at t = 0" if solved.time.is_continuous else "The sample at n = 0"
        moved = _at_zero(solved) * (-1 if name == "causal" else 1)
        yield (f"{what} is on the wrong side: it belongs to the causal part.", lambda: value + moved)
        yield (f"{what} is shared, but all of it belongs to the causal part.", lambda: value + moved / 2)
        yield f"This is the {other} part.", lambda: getattr(solved, other)
        if isinstance(solved, SplitInS) and any(lead != 0 for lead in solved.sided):
            yield (
                "The factor exp(s T) was kept outside the split. It moves the function across t = 0, "
                "so shift first and then cut.",
                partial(_split_before_shift, solved, name, s),
            )
            yield (
                "The shift was left out: this splits the rational part alone.",
                partial(_split_before_shift, solved, name, sp.S.Zero),
            )
    yield from time_slips(solved, name)

    def on(region: Region | None) -> Value:
        return getattr(replace(solved, given_roc=region).substituted({}, solved.solved_under), name)

    far = sp.Integer(10) ** (30 if solved.time.is_continuous else 9)
    regions: dict[str, Region | None] = {f"that holds {solved.time.boundary}": None}
    if solved.time.is_continuous:
        regions |= {"to the right of every pole": Strip(far, sp.oo), "to the left of every pole": Strip(-sp.oo, -far)}
    else:
        regions |= {"beyond every pole": Roc(far, sp.oo), "inside every pole": Roc(sp.S.Zero, 1 / far)}
    for words, region in regions.items():
        yield f"This belongs to another region of convergence, the one {words}.", partial(on, region)


def _split_before_shift(solved: SplitInS, name: str, variable: sp.Expr) -> sp.Expr:
    """Each rational part is split by itself, and then multiplied by exp(variable lead)."""
    parts = {lead: H.causal_part() if name == "causal" else H.anticausal_part() for lead, H in solved.sided.items()}
    return sp.Add(*(sp.exp(variable * lead) * two_sided_expr(H, solved.solved_under) for lead, H in parts.items()))


def _at_zero(solved: Split) -> sp.Expr:
    """The transform of what lies at time zero."""
    if not isinstance(solved, SplitInS):
        return written(solved.H.sample(0), solved.solved_under)
    unshifted = solved.sided.get(sp.S.Zero)
    return sp.S.Zero if unshifted is None else polynomial_expr(unshifted.impulses, solved.solved_under)
