"""Runs one check at rising precision until its outcome is beyond doubt, and reports what was reached."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from wiener_sym._reporting import VerificationRow
from wiener_sym._verification.effort import Exhausted, Meaningless, Unresolved, budget, mp
from wiener_sym._verification.values import Number, largest_size

_GUARD_BITS = 64
# An outcome that is still in doubt at this precision is given up, unless terms have cancelled.
USUAL_MOST_BITS = 8192
_MAX_BITS = 1 << 17
# A gap counts as real once it stands this many digits above the error of the integration.
_CLEAR_DIGITS = 3


@dataclass(frozen=True)
class Comparison:
    """Two lists that should be equal. ``size`` is that of the terms behind them, which may have cancelled.

    Gaps are relative to the largest claimed value, or to ``unit`` if that is smaller, or else to ``size``.
    """

    claimed: Sequence[Number]
    measured: Sequence[Number]
    size: Number = 0
    unit: Number = 0
    detail: str = ""


@dataclass(frozen=True)
class Finding:
    """A yes or no. It is believed once the same ``evidence`` turns up at two precisions."""

    holds: bool
    detail: str = ""
    evidence: Hashable = None


Measurement = Comparison | Finding


class Check(NamedTuple):
    name: str
    measure: Callable[[], Measurement]

    def at_precision_times(self, factor: int) -> "Check":
        def measure() -> Measurement:
            with mp.workprec(factor * mp.prec):
                return self.measure()

        return Check(self.name, measure)


class _Outcome(NamedTuple):
    row: VerificationRow
    is_clear: bool
    cancelled_bits: int = 0


def bits_for(digits: int) -> int:
    return digits * 10 // 3 + 1


def _digits_between(a: Sequence[Number], b: Sequence[Number], scale: Number, most: int) -> int:
    gap = largest_size([x - y for x, y in zip(a, b, strict=True)])
    return max(0, min(most, int(mp.floor(mp.log10(scale / gap))))) if gap else most


def row_for(check: Check, digits: int, usual_most_bits: int = USUAL_MOST_BITS) -> VerificationRow:
    outcome = _Outcome(_failure(check, "did not converge: a pole may lie on the path of integration"), False)
    bits = least = bits_for(digits) + _GUARD_BITS
    with budget():
        while bits <= _MAX_BITS:
            try:
                outcome = _attempt(check, digits, bits)
            except Unresolved:
                pass
            except Exhausted:
                if outcome.is_clear:
                    return outcome.row
                return replace(outcome.row, ok=False, detail="did not converge within the limit on work")
            except Meaningless as error:
                return _failure(check, str(error))
            except ZeroDivisionError:
                return _failure(check, "a formula divides by zero")
            # Rounding can hide the same small term at two precisions, so a failure is tried well beyond both.
            enough = 4 * least if outcome.is_clear else max(4 * least, usual_most_bits)
            if outcome.row.ok or bits >= enough + outcome.cancelled_bits:
                break
            bits *= 2
    return outcome.row


def _failure(check: Check, detail: str) -> VerificationRow:
    return VerificationRow(check.name, False, "numerical", 0, detail)


def _attempt(check: Check, digits: int, bits: int) -> _Outcome:
    with mp.workprec(bits):
        coarse = check.measure()
    with mp.workprec(bits + _GUARD_BITS):
        fine = check.measure()
        if isinstance(fine, Comparison) and isinstance(coarse, Comparison):
            return _compared(check.name, coarse, fine, digits, bits)
    if isinstance(fine, Finding) and coarse == fine:
        return _Outcome(VerificationRow(check.name, fine.holds, "numerical", None, fine.detail), True)
    raise Unresolved


def _compared(name: str, coarse: Comparison, fine: Comparison, digits: int, bits: int) -> _Outcome:
    if len(coarse.claimed) != len(fine.claimed):
        raise Unresolved
    magnitude = max(fine.size, largest_size(fine.claimed), largest_size(fine.measured)) or mp.one
    scale = min(filter(None, (largest_size(fine.claimed), fine.unit, magnitude)))
    cancelled = int(mp.log(magnitude / scale, 2))
    carried = max(bits - cancelled, 0) * 3 // 10
    converged = _digits_between([*coarse.claimed, *coarse.measured], [*fine.claimed, *fine.measured], scale, carried)
    reached = _digits_between(fine.claimed, fine.measured, scale, converged)
    is_clear = reached >= digits or reached + _CLEAR_DIGITS <= converged
    detail = fine.detail if is_clear else f"did not converge beyond {converged} digits"
    return _Outcome(VerificationRow(name, reached >= digits, "numerical", reached, detail), is_clear, cancelled)
