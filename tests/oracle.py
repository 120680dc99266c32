"""Wiener filters in floating point, by FFTs and long linear systems: a route that shares nothing with the package."""

from dataclasses import dataclass

import numpy as np
import sympy as sp
from scipy.linalg import solve_toeplitz

from wiener_sym import k, n, z

POINTS = 4096
CIRCLE = np.exp(2j * np.pi * np.arange(POINTS) / POINTS)
LONG = 600


def response(b, a=(1,)):
    """Of the filter with these coefficients in powers of 1/z, on the circle."""
    above, below = (np.polyval([complex(c) for c in side][::-1], 1 / CIRCLE) for side in (b, a))
    return above / below


def power(b, a=(1,)):
    return abs(response(b, a)) ** 2


def sequence(values):
    """Indexed by lag. Negative lags count from the end, as Python does."""
    return np.real_if_close(np.fft.ifft(values), tol=1e-9)


@dataclass
class Spectra:
    desired: np.ndarray
    cross: np.ndarray
    observed: np.ndarray

    @classmethod
    def in_noise(cls, signal, noise, channel=1, advance=0):
        return cls(signal, signal * np.conj(channel) * CIRCLE**advance, signal * abs(channel) ** 2 + noise)

    def fir(self, lags):
        r, cross = sequence(self.observed), sequence(self.cross)
        lags = np.array(lags)
        return self._with_error(np.linalg.solve(r[lags[:, None] - lags], cross[lags]), cross[lags])

    def causal(self):
        cross = sequence(self.cross)[:LONG]
        return self._with_error(solve_toeplitz(sequence(self.observed)[:LONG], cross), cross)

    def noncausal(self):
        return self._with_error(sequence(self.cross / self.observed), sequence(self.cross))

    def _with_error(self, taps, cross):
        return taps, np.mean(self.desired).real - np.vdot(cross, taps).real

    def error_of(self, transfer):
        shared = (np.conj(transfer) * self.cross).real
        return np.mean(self.desired - 2 * shared + abs(transfer) ** 2 * self.observed).real


@dataclass
class Channels:
    """Each process is an array with a row for each white source of power 1: its response to that source."""

    desired: np.ndarray
    observed: list[np.ndarray]

    def best(self, lags):
        """For a list of lags per channel: a table of taps by lag for each, and the MSE. R is block Toeplitz."""

        def correlation(first, second):
            return sequence((first * second.conj()).sum(axis=0))

        pairs = [(x, np.array(own, dtype=int)) for x, own in zip(self.observed, lags, strict=True)]
        matrix = np.block([[correlation(a, b)[i[:, None] - j] for a, j in pairs] for b, i in pairs])
        cross = np.concatenate([correlation(self.desired, b)[i] for b, i in pairs])
        h = np.linalg.solve(matrix, cross)
        taps = iter(h)
        error = correlation(self.desired, self.desired)[0] - np.vdot(cross, h)
        return [{lag: next(taps) for lag in own} for own in lags], error.real

    def causal(self, length=150):
        return self.best([range(length)] * len(self.observed))

    def noncausal(self, length=100):
        return self.best([range(-length, length)] * len(self.observed))


def number(expr, **values):
    point = {symbol: sp.S(values[symbol.name]) for symbol in sp.S(expr).free_symbols}
    value = complex(sp.N(sp.S(expr).subs(point), 25))
    return value.real if abs(value.imag) < 1e-18 else value


def at_lags(expr, lags):
    return [number(expr.subs({n: lag, k: lag})) for lag in lags]


def at_point(expr, point):
    return number(expr.subs(z, point))
