"""Wiener filters in continuous time. Spectra are two-sided, and power is their integral over omega/(2 pi).

>>> from wiener_sym.continuous import Process, WienerProblem
>>> d = Process.from_autocorrelation("exp(-|tau|)")
>>> WienerProblem(d, d + Process.white(1)).causal().transfer
(-1 + sqrt(3))/(s + sqrt(3))
"""

from wiener_sym._interface.transforms import LaplaceTransform as LaplaceTransform
from wiener_sym._interface.transforms import laplace_transform
from wiener_sym._kinds.factor.continuous import spectral_factor
from wiener_sym._kinds.filter.continuous import WienerProblem
from wiener_sym._kinds.process.continuous import Process, parse_model
from wiener_sym._kinds.split.continuous import anticausal_part, causal_part, causal_split, inverse_laplace_transform
from wiener_sym._records import Strip as Strip
from wiener_sym._storage import pickles as _pickles  # noqa: F401
from wiener_sym._symbols import omega, s, t, tau

__all__ = [
    "Process",
    "WienerProblem",
    "anticausal_part",
    "causal_part",
    "causal_split",
    "inverse_laplace_transform",
    "laplace_transform",
    "omega",
    "parse_model",
    "s",
    "spectral_factor",
    "t",
    "tau",
]
