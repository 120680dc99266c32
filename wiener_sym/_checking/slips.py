"""What a slip is, and the slips of factorizations and splits."""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import partial
from itertools import combinations

import sympy as sp

from wiener_sym._algebra.circle.roots import listed_roots
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.numeric.conjugates import conjugated, mirrored_formula
from wiener_sym._checking.answers import SHAPES, Items, Shape, compared_value, items_of
from wiener_sym._checking.evaluation import ball_of
from wiener_sym._records import Roc, Value
from wiener_sym._symbols import k, n, z
from wiener_sym._theory.solved import Solved
from wiener_sym._theory.spectra.correlation import sample_on_circle
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.exponentials import settled
from wiener_sym._theory.transforms.split import Split, split

# A sentence for the student, and a way to work out the value that the slip gives.
Slip = tuple[str, Callable[[], Value]]

ZERO_OUTSIDE = "This is what comes of leaving a zero of the factor S+ outside the unit circle: S+ takes those inside."
_MAX_ZEROS_TO_COMBINE = 5


def time_slips(solved: Solved, name: str) -> Iterator[Slip]:
    """Those that any sequence or transform invites."""
    if SHAPES[name] not in (Shape.FUNCTION, Shape.SEQUENCE):
        return
    value: sp.Expr = compared_value(solved, name)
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


def _delayed(value: sp.Expr, step: int, shape: Shape) -> sp.Expr:
    return value.xreplace({n: n - step}) if shape is Shape.SEQUENCE else value / z**step


def choices_of_zeros(zeros: Items, on_circle: Container[sp.Expr] = ()) -> Iterator[tuple[int, ...]]:
    """The places of zeros that may have been swapped for their mirror images, a conjugate pair as one."""
    groups: list[list[int]] = []
    values = [complex(ball_of(zero, {})) for zero in zeros]
    for place, value in enumerate(values):
        if value == 0 or zeros[place] in on_circle:
            continue
        alone = (group for group in groups if len(group) == 1 and abs(value.imag) > 1e-12)
        twin = next((group for group in alone if abs(values[group[0]] - value.conjugate()) < 1e-12), None)
        if twin is None:
            groups.append([place])
        else:
            twin.append(place)
    sizes: Sequence[int] = range(1, len(groups) + 1) if len(groups) <= _MAX_ZEROS_TO_COMBINE else (1, len(groups))
    for size in sizes:
        for chosen in combinations(groups, size):
            yield tuple(place for group in chosen for place in group)


def with_mirror_images(roots: Items, places: tuple[int, ...]) -> Items:
    return tuple(1 / conjugated(root) if place in places else root for place, root in enumerate(roots))


def factor_slips(solved: Factorization, name: str) -> Iterator[Slip]:
    if solved.S.is_complex and name != "innovation_variance":
        sentence = "A conjugate is missing: a root p pairs with 1/p*, and S-(z) = S+*(1/z*)."
        yield sentence, lambda: tuple(map(conjugated, items_of(getattr(solved, name))))
    if name in ("plus", "minus"):
        monic = solved.monic if name == "plus" else mirrored_formula(solved.monic)
        yield (
            "This is the monic factor: the gain, the square root of the innovation variance, is left out.",
            lambda: monic,
        )
        yield (
            "The gain here is the whole innovation variance, but each factor takes its square root.",
            lambda: solved.innovation_variance * monic,
        )
        yield (
            "S+ and S- are swapped: S+ has its roots inside, and S- has them outside the unit circle.",
            lambda: solved.minus if name == "plus" else solved.plus,
        )
    elif name == "monic":
        yield "This is S+ with its gain. The monic factor is divided by that gain.", lambda: solved.plus
    elif name == "innovation_variance":
        yield "This is the gain of S+. The innovation variance is its square.", lambda: solved.gain
        yield (
            "This is R(0), the variance of the process itself.",
            lambda: written(sample_on_circle(solved.S, 0, solved.conditions.copy()), solved.conditions),
        )
    else:
        roots, other = tuple(root for root in getattr(solved, name) if root != 0), {"poles", "zeros"} - {name}
        mirrored = tuple(1 / conjugated(root) for root in roots)
        yield f"These are the {name} of all of S. S+ has none outside the unit circle.", lambda: roots + mirrored
        yield f"These are the {name} of S-, which lie outside the unit circle.", lambda: mirrored
        yield f"These are the {min(other)}, not the {name}.", lambda: getattr(solved, min(other))
    if name != "poles":
        on_circle = listed_roots(solved.zeros_on_circle, 0, solved.solved_under)
        for places in choices_of_zeros(solved.zeros, on_circle):
            yield ZERO_OUTSIDE, partial(_with_zeros_outside, solved, name, places, True)
            if name in ("plus", "minus"):
                yield ZERO_OUTSIDE, partial(_with_zeros_outside, solved, name, places, False)


def _with_zeros_outside(solved: Factorization, name: str, places: tuple[int, ...], rescaled: bool) -> Value:
    """A factor that is ``rescaled`` still multiplies out to the spectrum."""
    if name == "zeros":
        return with_mirror_images(solved.zeros, places)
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
        moved = written(solved.H.sample(0), solved.solved_under) * (-1 if name == "causal" else 1)
        yield ("The sample at n = 0 is on the wrong side: it belongs to the causal part.", lambda: value + moved)
        yield ("The sample at n = 0 is shared, but all of it belongs to the causal part.", lambda: value + moved / 2)
        yield f"This is the {other} part.", lambda: getattr(solved, other)
    yield from time_slips(solved, name)

    def on(region: Roc | None) -> Value:
        return getattr(split(solved.rational, region, solved.solved_under), name)

    far = sp.Integer(10) ** 9
    regions = [
        ("that holds the unit circle", None),
        ("beyond every pole", Roc(far, sp.oo)),
        ("inside every pole", Roc(sp.S.Zero, 1 / far)),
    ]
    for words, region in regions:
        yield f"This belongs to another region of convergence, the one {words}.", partial(on, region)
