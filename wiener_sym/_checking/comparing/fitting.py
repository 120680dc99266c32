"""Whether values near the printed decimals make some residuals vanish: Gauss-Newton within bounds."""

from collections.abc import Mapping, Sequence
from random import Random

import sympy as sp
from flint import acb, arb, arb_mat, ctx

from wiener_sym._algebra.numeric.at_points import Compiled, ball_at, decimals_in, with_slopes

# The centre and the radius of each decimal's interval.
Bounds = Mapping[sp.Symbol, tuple[arb, arb]]

# Residuals count as zero at this fraction of the working precision. The rest is lost in the slopes and
# in the normal equations.
PRECISION_PER_BIT = 6
_MAX_STEPS = 200
_PATIENCE = 5
_STARTS = 3


def enclosures(bounds: Bounds) -> dict[sp.Symbol, acb]:
    return {symbol: acb(centre + radius * arb(0, 1)) for symbol, (centre, radius) in bounds.items()}


def can_vanish(residuals: Sequence[Compiled], bounds: Bounds) -> bool:
    return all(_group_can_vanish(symbols, group, bounds) for symbols, group in _groups(residuals, bounds))


def _groups(residuals: Sequence[Compiled], bounds: Bounds) -> list[tuple[list[sp.Symbol], list[Compiled]]]:
    """Residuals that share no decimal are separate problems: a hundred taps are a hundred small ones."""
    groups: list[tuple[set[sp.Symbol], list[Compiled]]] = []
    for residual in residuals:
        if symbols := decimals_in(residual):
            linked = [group for group in groups if group[0] & symbols]
            groups = [group for group in groups if not group[0] & symbols]
            members = [member for _, others in linked for member in others]
            groups.append((symbols.union(*(own for own, _ in linked)), [*members, residual]))
    return [([symbol for symbol in bounds if symbol in symbols], members) for symbols, members in groups]


def _group_can_vanish(symbols: list[sp.Symbol], residuals: list[Compiled], bounds: Bounds) -> bool:
    # Starts are off centre, because two equal decimals would otherwise never part.
    random = Random(0)
    spreads = (0.1, *[0.9] * (_STARTS - 1)) if len(symbols) > 1 else (0.1,)
    return any(
        _converges([arb(random.uniform(-spread, spread)) for _ in symbols], symbols, residuals, bounds)
        for spread in spreads
    )


def _converges(place: list[arb], symbols: list[sp.Symbol], residuals: list[Compiled], bounds: Bounds) -> bool:
    """``place`` runs from -1 to 1 across each interval."""
    tolerance = arb(2) ** (-ctx.prec // PRECISION_PER_BIT)
    best, idle = arb("inf"), 0
    for _ in range(_MAX_STEPS):
        values = {s: acb(bounds[s][0] + bounds[s][1] * at) for s, at in zip(symbols, place, strict=True)}
        rows, gaps = [], []
        for residual in residuals:
            value, slopes = with_slopes(residual, values)
            row = [slopes.get(symbol, acb(0)) * bounds[symbol][1] for symbol in symbols]
            scale = sum((abs(slope.mid()) for slope in row), value.rad() / tolerance**2).mid()
            if not scale.is_finite() or (scale == 0 and not value.is_zero()):
                return False
            for part in ("real", "imag") if scale != 0 else ():
                rows.append([(getattr(slope, part) / scale).mid() for slope in row])
                gaps.append((getattr(value, part) / scale).mid())
        size = sum(map(abs, gaps), arb(0))
        if size < tolerance:
            return True
        best, idle = (size, 0) if 4 * size < 3 * best else (best, idle + 1)
        moved = _bounded_step(arb_mat(rows), arb_mat([[gap] for gap in gaps]), place, tolerance**2 / 2**20)
        if idle > _PATIENCE or all(abs(a - b) < size / 2**20 for a, b in zip(moved, place, strict=True)):
            return False
        place = moved
    return False


def _bounded_step(slopes: arb_mat, gaps: arb_mat, start: list[arb], damping: arb) -> list[arb]:
    """Solve least squares within the bounds, by active sets. Damping picks the shortest step among equals."""
    count, place = len(start), list(start)
    normal, pull = slopes.transpose() * slopes, slopes.transpose() * gaps
    for i in range(count):
        normal[i, i] += damping

    def gradient() -> arb_mat:
        return pull + normal * arb_mat([[now - then] for now, then in zip(place, start, strict=True)])

    held = {i for i in range(count) if abs(place[i]) == 1}
    for _ in range(4 * count + 4):
        free, uphill = [i for i in range(count) if i not in held], gradient()
        if free:
            system = arb_mat([[normal[i, j] for j in free] for i in free])
            found = system.solve(arb_mat([[-uphill[i, 0]] for i in free]), algorithm="approx").entries()
            steps = {i: step.mid() for i, step in zip(free, found, strict=True) if step.mid() != 0}
            room = {i: ((step.sgn() - place[i]) / step).mid() for i, step in steps.items()}
            share = min([arb(1), *room.values()])
            for i, step in steps.items():
                place[i] = step.sgn() if room[i] == share else (place[i] + share * step).mid()
            if share < 1:
                held |= {i for i in steps if room[i] == share}
                continue
            uphill = gradient()
        inward = {i: (uphill[i, 0] * place[i]).mid() for i in held}
        if not held or not max(inward.values()) > 0:
            break
        held.remove(max(inward, key=inward.__getitem__))
    return place


def matching(answers: Sequence[Compiled], roots: Sequence[acb], bounds: Bounds) -> list[int] | None:
    """Find for each root an answer of its own whose enclosure holds it."""
    wide = enclosures(bounds)
    reach = [ball_at(answer, wide) for answer in answers]
    options = [
        sorted(
            (i for i, root in enumerate(roots) if root.overlaps(near)),
            key=lambda i, near=near: abs(roots[i] - near.mid()).mid(),  # type: ignore[misc]
        )
        for near in reach
    ]
    owners: dict[int, int] = {}

    def seat(answer: int, tried: set[int]) -> bool:
        for root in sorted(options[answer], key=owners.__contains__):
            if root not in tried:
                tried.add(root)
                if root not in owners or seat(owners[root], tried):
                    owners[root] = answer
                    return True
        return False

    if all(seat(answer, set()) for answer in range(len(answers))):
        return [owners[root] for root in range(len(roots))]
    return None
