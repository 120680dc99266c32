"""Every public name, gathered for the package to hand out."""

from wiener_sym._derivation.step import Step
from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._errors import LimitError, ModelError, ParseError, UndecidedError, UnsupportedError, WienerError
from wiener_sym._interface.transforms import ZTransform, z_transform
from wiener_sym._kinds.descent.result import Descent
from wiener_sym._kinds.factor.result import SpectralFactorization, spectral_factor
from wiener_sym._kinds.filter.any_length.result import AnyLengthFilter
from wiener_sym._kinds.filter.problem import WienerProblem
from wiener_sym._kinds.filter.result import WienerFilter
from wiener_sym._kinds.predictor.result import AnyOrderPredictor, LinearPredictor, linear_predictor
from wiener_sym._kinds.process.model import parse_model
from wiener_sym._kinds.process.process import Process
from wiener_sym._kinds.process.result import ProcessStatistics
from wiener_sym._kinds.split.result import CausalSplit, anticausal_part, causal_part, causal_split, inverse_z_transform
from wiener_sym._records import Roc
from wiener_sym._reporting import CheckReport, Verdict, VerificationReport
from wiener_sym._symbols import k, n, omega, z

__all__ = [
    "AnyLengthFilter",
    "AnyOrderPredictor",
    "CausalSplit",
    "CheckReport",
    "Derivation",
    "Descent",
    "LimitError",
    "LinearPredictor",
    "ModelError",
    "ParseError",
    "Process",
    "ProcessStatistics",
    "Roc",
    "SpectralFactorization",
    "Step",
    "UndecidedError",
    "UnsupportedError",
    "Verdict",
    "VerificationReport",
    "WienerError",
    "WienerFilter",
    "WienerProblem",
    "ZTransform",
    "anticausal_part",
    "causal_part",
    "causal_split",
    "inverse_z_transform",
    "k",
    "linear_predictor",
    "n",
    "omega",
    "parse_model",
    "spectral_factor",
    "z",
    "z_transform",
]
