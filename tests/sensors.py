"""A signal seen through several channels, for the package, for the oracle, and as simulated data."""

from dataclasses import dataclass, replace

import numpy as np
from oracle import CIRCLE, Channels, response
from scipy.signal import lfilter

from wiener_sym import Process, WienerProblem

DIRECT = ([1], [1])


@dataclass(frozen=True)
class Sensors:
    """Filters are (b, a) pairs. A channel is its filter on the signal, and that on a white noise of its own.

    ``leaks`` has each channel's gain for one more noise, which they share. Every source has the power 1.
    """

    signal: tuple
    channels: list[tuple]
    advance: int = 0
    leaks: tuple = ()

    def _observed(self, white, through):
        """With the signal. ``white(i)`` is source i."""
        s, shared = through(white(0), self.signal), white(1)
        observed = [through(s, path) + through(white(2 + c), noise) for c, (path, noise) in enumerate(self.channels)]
        for c, leak in enumerate(self.leaks):
            observed[c] = observed[c] + leak * shared
        return s, observed

    @property
    def problem(self):
        s, observed = self._observed(lambda _: Process.white(1), Process.filter)
        return WienerProblem(s.advance(self.advance), observed)

    @property
    def oracle(self):
        sources = np.eye(2 + len(self.channels))[:, :, None]
        s, observed = self._observed(sources.__getitem__, lambda x, pair: x * response(*pair))
        return Channels(s * CIRCLE**self.advance, observed)

    def simulated(self, count, *, is_complex):
        draws = np.random.default_rng(1)

        def white(_):
            real, imaginary = draws.standard_normal((2, count))
            return (real + 1j * imaginary) / np.sqrt(2) if is_complex else real

        s, observed = self._observed(white, lambda x, pair: lfilter(*pair, x))
        return np.roll(s, -self.advance), observed

    def turned(self, turn):
        """Each process times turn^n, which moves its spectrum round the circle."""

        def moved(pair):
            return tuple([c * turn**power for power, c in enumerate(side)] for side in pair)

        return replace(self, signal=moved(self.signal), channels=[tuple(map(moved, pair)) for pair in self.channels])


FIRST_ORDER, TURNING = ([1], [1, -0.8]), ([1], [1, -0.3 - 0.6j])
ECHOES = [(([1, 0.5], [1]), DIRECT), (([0.4, -1], [1]), ([0.5], [1]))]
REAL = {
    "white noises": Sensors(FIRST_ORDER, [(DIRECT, DIRECT), (([2], [1]), ([3], [1]))]),
    "correlated noises": Sensors(FIRST_ORDER, [(DIRECT, DIRECT)] * 3, leaks=(1, -0.5)),
    "echoes": Sensors(FIRST_ORDER, ECHOES),
    "echoes, ahead": Sensors(FIRST_ORDER, ECHOES, advance=2),
    "echoes, behind": Sensors(DIRECT, ECHOES, advance=-2),
    "a noise reference": Sensors(FIRST_ORDER, [(DIRECT, DIRECT), (([0], [1]), ([0.5, 0.2], [1]))], leaks=(2, 1)),
    "a late sensor": Sensors(FIRST_ORDER, [(DIRECT, DIRECT), (([0, 0, 1], [1]), DIRECT)]),
    "coloured noise": Sensors(([1, 0.3], [1, -0.5, 0.3, 0.1]), [(DIRECT, ([1], [1, 0.6])), (DIRECT, DIRECT)]),
}
COMPLEX = {
    "a complex pole": Sensors(TURNING, [(DIRECT, DIRECT)]),
    "a complex channel, behind": Sensors(DIRECT, [(([1, 0.5 + 1.5j], [1]), DIRECT)], advance=-1),
    "complex noise, ahead": Sensors(FIRST_ORDER, [(DIRECT, ([1, 0.5j], [1]))], advance=1),
    "complex, order 3": Sensors(([1, 2j], [1, -0.5j, 0.2, 0.1 + 0.1j]), [(([1j], [1]), DIRECT)]),
    "complex gains": Sensors(TURNING, [(([1 + 1j], [1]), DIRECT), (([0.5j], [1]), DIRECT)], leaks=(1j, 1)),
    "complex echoes": Sensors(DIRECT, [(([1, 0.5j], [1]), DIRECT), (([0.3 - 0.4j, 1], [1]), DIRECT)], advance=-1),
}
SENSORS = REAL | COMPLEX
