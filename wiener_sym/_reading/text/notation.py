"""The table of what each kind of time spells and allows. The rest of the reader asks it, as ``source.notation``."""

import re
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Protocol

from wiener_sym._reading.text import derivatives
from wiener_sym._reading.text.vocabulary import (
    ANGULAR_FREQUENCIES,
    CONTINUOUS_LAGS,
    FREQUENCY_LETTERS,
    LAG_LETTERS,
    UNITS_OF_TIME,
    word_set,
)


class Notation(Protocol):
    """The signs, letters and words of one kind of time."""

    derivative_spellings: Sequence[derivatives.Spelling]  # how each is respelt with primes
    primes: re.Pattern[str]  # what may follow a name as the order of its derivative
    misplaced_signs: Mapping[str, str]  # the message for a sign that has a meaning, but not where it stands
    symbol_names: Mapping[str, str]  # other names that a SymPy symbol may have
    range_letters: frozenset[str]  # the letters that a range, as in "for k >= 0", may bound
    transform_letters: frozenset[str]  # the usual variables of a spectrum or a transfer function
    response_letters: frozenset[str]  # those of an impulse response
    not_in_lags: frozenset[str]  # these letters tell a formula in brackets from a list of lags
    not_in_taps: frozenset[str]  # and these tell it from a list of taps
    imaginary_beside_frequency: frozenset[str]  # letters that are the imaginary unit in any formula in the frequency
    units_of_time: frozenset[str]
    allows_labelled_lags: bool  # whether "r(0) = 2, r(1) = 1" is a list of lags

    # These are parts of messages.
    plain_shift: str
    sample_form: str
    sympy_switches: str
    response_mend: str
    equation_name: str
    equation_example: str
    model_examples: str
    white_noise_example: str
    correlation_example: str
    variance_remark: str

    def likely_lags(self, words: frozenset[str], named: str | None) -> frozenset[str]:
        """Return the letters that may be the lag, judged by a formula's words and the letter on its left side."""

    def likely_transform_variables(self, words: frozenset[str], named: str | None) -> frozenset[str]:
        """Return the letters that may be the variable of a spectrum or a transfer function, judged likewise."""

    def is_spectrum_in_s(self, head: str, words: frozenset[str]) -> bool:
        """Tell whether a line of a model such as S_x(s) = ... or R_x(p) = ... is meant as a spectrum."""


class _Discrete(Notation):
    derivative_spellings = ()
    primes = re.compile("")
    misplaced_signs = MappingProxyType({})
    symbol_names = MappingProxyType({"ω": "omega", r"\omega": "omega"})
    range_letters = LAG_LETTERS
    transform_letters = word_set("z Z")
    response_letters = word_set("n k")
    not_in_lags = word_set("k n z")
    not_in_taps = FREQUENCY_LETTERS | word_set("z Z L")
    imaginary_beside_frequency = frozenset()
    units_of_time = UNITS_OF_TIME
    allows_labelled_lags = True

    plain_shift = "of samples"
    sample_form = "A sample must be at the time plus a whole shift, as in x(n - 1)."
    sympy_switches = "KroneckerDelta and Heaviside(n, 1)"
    response_mend = "z_transform gives that of a sequence."
    equation_name = "difference equation"
    equation_example = "y(n) = 0.8 y(n-1) + x(n)"
    model_examples = "R_s(k) = ..., S_v(z) = ..., var(v) = ... or x(n) = s(n) + v(n)"
    white_noise_example = "var({process}) = q"
    correlation_example = "or a correlation at one, as in R_x(1) = 0.5"
    variance_remark = ""

    def likely_lags(self, words: frozenset[str], named: str | None) -> frozenset[str]:
        return words & {"k", "n"} or words & LAG_LETTERS or word_set("k n m")

    def likely_transform_variables(self, words: frozenset[str], named: str | None) -> frozenset[str]:
        return word_set("z") if words & {"z", "omega"} else word_set("z Z L")

    def is_spectrum_in_s(self, head: str, words: frozenset[str]) -> bool:
        return head in ("S", "Phi") and "s" in words


class _Continuous(Notation):
    derivative_spellings = derivatives.SPELLINGS
    primes = re.compile("'*")
    misplaced_signs = MappingProxyType({"'": "A prime goes straight after a name, as in x'(t) + y'(t)."})
    symbol_names = MappingProxyType({"ω": "omega", r"\omega": "omega", "τ": "tau", r"\tau": "tau"})
    range_letters = LAG_LETTERS | CONTINUOUS_LAGS
    transform_letters = word_set("s w omega f")
    response_letters = word_set("t")
    not_in_lags = word_set("t tau s w f")
    not_in_taps = FREQUENCY_LETTERS | word_set("s z")
    imaginary_beside_frequency = word_set("i")
    units_of_time = UNITS_OF_TIME | {"s"}
    allows_labelled_lags = False

    plain_shift = "in the model's own unit of time, as 0.001 for 1 ms"
    sample_form = "A signal must be at the time plus a shift, as in x(t - 2)."
    sympy_switches = "DiracDelta and Heaviside"
    response_mend = "laplace_transform gives that of a response."
    equation_name = "differential equation"
    equation_example = "y'(t) + 2 y(t) = x(t)"
    model_examples = "R_x(tau) = ..., S_v(s) = ..., dx/dt = -2 x + w or y(t) = x(t) + v(t)"
    white_noise_example = "R_{process}(tau) = q delta(tau)"
    correlation_example = "as in R_x(tau) = exp(-|tau|)"
    variance_remark = (
        "White noise has no finite variance in continuous time: the value for {process} was read as its level."
    )

    def likely_lags(self, words: frozenset[str], named: str | None) -> frozenset[str]:
        return words & CONTINUOUS_LAGS or frozenset({named or "t"})

    def likely_transform_variables(self, words: frozenset[str], named: str | None) -> frozenset[str]:
        otherwise = frozenset({named}) if named else word_set("s w")
        return words & {"s", *ANGULAR_FREQUENCIES} or otherwise

    def is_spectrum_in_s(self, head: str, words: frozenset[str]) -> bool:
        return True


NOTATIONS: dict[str, Notation] = {"discrete": _Discrete(), "continuous": _Continuous()}
