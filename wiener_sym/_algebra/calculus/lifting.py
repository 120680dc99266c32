"""How a spectral factor moves with its spectrum N = N_0 + N_1 e + N_2 e^2 + ..., order by order (Hensel's lifting).

Write N = g B B*. At each order the unknown parts enter linearly: what is left of N_k, over N_0, is
g_k/g_0 + B_k/B_0 + B_k*/B_0*. So they are its value at lag 0 and its two one-sided parts. In s, B is monic and g is 1.
"""

from collections.abc import Sequence

from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.circle.two_sided import CircleSided
from wiener_sym._algebra.scalars.field import ZERO, Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import gathered


def lifted_in_z(spectra: Sequence[Poly], order: int, half: Poly, gain: Scalar) -> tuple[list[Poly], list[Scalar]]:
    """Return each B_k and g_k. The power ``order`` of each of the ``spectra`` stands for z^0."""
    halves, gains = [half], [gain]
    causal, anticausal = gathered([Factor(half)]), gathered([Factor(half.conjugated())])
    squares = [half * half.adjoint(order)]
    for k, spectrum in enumerate(spectra[1:], 1):
        known = sum((halves[j] * halves[k - j].adjoint(order) for j in range(1, k)), Poly())
        left = sum((squares[k - j].scaled(-gains[j]) for j in range(1, k)), spectrum - known.scaled(gain))
        samples = CircleSided(left, -order, causal, anticausal).samples(range(order + 1)) if left else [ZERO]
        gains.append(samples[0])
        halves.append((half * Poly([ZERO, *samples[1:]])).truncated(order + 1).scaled(1 / gain))
        squares.append(known + halves[k] * half.adjoint(order) + half * halves[k].adjoint(order))
    return halves, gains


def lifted_in_s(spectra: Sequence[Poly], half: Poly) -> list[Poly]:
    """Return each B_k. All polynomials are in powers of 1/s, and N_0 and B_0 start with 1."""
    halves, poles = [half], (Factor(half),)
    for k, spectrum in enumerate(spectra[1:], 1):
        left = spectrum - sum((halves[j] * halves[k - j].reflected() for j in range(1, k)), Poly())
        function = AxisSided(left.shifted(-left.valuation), left.valuation, poles, poles)
        halves.append(function.numerator_over(poles).reversed(half.degree) if left else Poly())
    return halves
