"""The amplitude and the phase of the term that a pole adds to a sequence, as named constants."""

from collections.abc import Sequence
from typing import Any

from flint import acb, arb

from wiener_sym._algebra.named.constant import Constant, Row, real_balls
from wiener_sym._algebra.numeric.balls import ball
from wiener_sym._algebra.scalars import series
from wiener_sym._algebra.scalars.polynomial import Poly


class _OfMode(Constant):
    is_real = True

    @property
    def clan(self) -> tuple[Any, ...]:
        return (type(self),)


class Amplitude(_OfMode):
    """A in the term A n^j p^n of the sequence of z^-d P/(E O), or A n^j |p|^n cos(n arg p + phi) for a pair.

    The rows are P, E, O in powers of z, and (d, p, the multiplicity of p).
    """

    letter = "A"

    @classmethod
    def weights(cls, *rows: Row) -> list[acb]:
        delay, pole, multiplicity = rows[3]
        top, inner, outer = (Poly(real_balls(row)) for row in rows[:3])
        return series.mode_weights(top, inner, outer, int(delay), ball(pole), int(multiplicity))

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [w.real if ball(rows[3][1]).imag.is_zero() else 2 * abs(w) for w in cls.weights(*rows)]


class Phase(_OfMode):
    """phi beside the Amplitude of the same rows, between -pi and pi up to whole turns."""

    letter = "phi"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        # arg jumps on the negative axis, where a ball would never shrink.
        return [(-w).arg() + arb.pi() if _near_negative_axis(w) else w.arg() for w in Amplitude.weights(*rows)]


def _near_negative_axis(value: acb) -> bool:
    return bool(value.real < 0 and value.imag.contains(0))
