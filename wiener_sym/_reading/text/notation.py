"""The table of what each kind of time spells and allows. The rest of the reader asks it, as ``source.notation``."""

from collections.abc import Mapping
from typing import NamedTuple

from wiener_sym._reading.text.vocabulary import CONTINUOUS_LAGS, FREQUENCY_LETTERS, LAG_LETTERS, UNITS_OF_TIME, word_set


class Notation(NamedTuple):
    has_derivatives: bool  # whether x' and dx/dt are read
    counts_instants: bool  # whether a single instant counts, as in delta_k, "k != 0", "r(1) = 2" and a list of taps
    symbol_names: Mapping[str, str]  # other names that a SymPy symbol may have
    range_letters: frozenset[str]  # the letters that a range, as in "for k >= 0", may bound
    transform_letters: frozenset[str]  # the usual variables of a spectrum or a transfer function
    response_letters: frozenset[str]  # those of an impulse response
    not_in_lags: frozenset[str]  # these letters tell a formula in brackets from a list of lags
    not_in_taps: frozenset[str]  # and these tell it from a list of taps
    imaginary_beside_frequency: frozenset[str]  # letters that are the imaginary unit in any formula in the frequency
    units_of_time: frozenset[str]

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


_DISCRETE = Notation(
    has_derivatives=False,
    counts_instants=True,
    symbol_names={"ω": "omega", r"\omega": "omega"},
    range_letters=LAG_LETTERS,
    transform_letters=word_set("z Z"),
    response_letters=word_set("n k"),
    not_in_lags=word_set("k n z"),
    not_in_taps=FREQUENCY_LETTERS | word_set("z Z L"),
    imaginary_beside_frequency=frozenset(),
    units_of_time=UNITS_OF_TIME,
    plain_shift="of samples",
    sample_form="A sample must be at the time plus a whole shift, as in x(n - 1).",
    sympy_switches="KroneckerDelta and Heaviside(n, 1)",
    response_mend="z_transform gives that of a sequence.",
    equation_name="difference equation",
    equation_example="y(n) = 0.8 y(n-1) + x(n)",
    model_examples="R_s(k) = ..., S_v(z) = ..., var(v) = ... or x(n) = s(n) + v(n)",
    white_noise_example="var({process}) = q",
    correlation_example="or a correlation at one, as in R_x(1) = 0.5",
    variance_remark="",
)
_CONTINUOUS = Notation(
    has_derivatives=True,
    counts_instants=False,
    symbol_names={"ω": "omega", r"\omega": "omega", "τ": "tau", r"\tau": "tau"},
    range_letters=LAG_LETTERS | CONTINUOUS_LAGS,
    transform_letters=word_set("s w omega f"),
    response_letters=word_set("t"),
    not_in_lags=word_set("t tau s w f"),
    not_in_taps=FREQUENCY_LETTERS | word_set("s z"),
    imaginary_beside_frequency=word_set("i"),
    units_of_time=UNITS_OF_TIME | {"s"},
    plain_shift="in the model's own unit of time, as 0.001 for 1 ms",
    sample_form="A signal must be at the time plus a shift, as in x(t - 2).",
    sympy_switches="DiracDelta and Heaviside",
    response_mend="laplace_transform gives that of a response.",
    equation_name="differential equation",
    equation_example="y'(t) + 2 y(t) = x(t)",
    model_examples="R_x(tau) = ..., S_v(s) = ..., dx/dt = -2 x + w or y(t) = x(t) + v(t)",
    white_noise_example="R_{process}(tau) = q delta(tau)",
    correlation_example="as in R_x(tau) = exp(-|tau|)",
    variance_remark="White noise has no finite variance in continuous time: the value for {process} was read as its level.",
)
NOTATIONS = {"discrete": _DISCRETE, "continuous": _CONTINUOUS}
