"""The words and letters that mean something to the reader."""

from collections.abc import Sequence
from enum import Enum, auto


class Mode(Enum):
    """The kind of formula that is expected decides how joined letters and brackets are read."""

    SCALAR = "scalar"
    SEQUENCE = "sequence"
    RATIONAL = "rational"
    EQUATION = "equation"


class Role(Enum):
    """The role is what a formula is given as, which decides the letters and left sides that it may have."""

    SPECTRUM = auto()
    FILTER = auto()
    SEQUENCE = auto()
    VARIANCE = auto()
    MEAN = auto()


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SMALL_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _SMALL_GREEK.split(), strict=True))
GREEK |= {letter.upper(): name.capitalize() for letter, name in GREEK.items()}
GREEK_NAMES = frozenset(GREEK.values())
LATEX_NAMES = {f"var{name}": name for name in word_set("epsilon theta rho sigma phi Omega Phi")} | {
    "ell": "l",
    "jmath": "j",
    "imath": "i",
    "infty": "oo",
    "Re": "Re",
}

# These are never taken apart, and may multiply a bracket.
WHOLE_WORDS = GREEK_NAMES | word_set("lam lamda snr SNR var gain sig eps mse MSE in out")

FUNCTIONS = {
    spelling: name
    for name, spellings in {
        "sqrt": "sqrt Sqrt",
        "cbrt": "cbrt",
        "exp": "exp Exp",
        "log": "log Log ln",
        "log10": "log10 log_10 Log10 lg",
        "log2": "log2 log_2 Log2",
        "abs": "abs Abs fabs",
        "sign": "sign sgn Sign",
        "cos": "cos Cos",
        "sin": "sin Sin",
        "tan": "tan Tan",
        "cot": "cot Cot",
        "cosh": "cosh Cosh",
        "sinh": "sinh Sinh",
        "tanh": "tanh Tanh",
        "acos": "acos arccos ArcCos",
        "asin": "asin arcsin ArcSin",
        "atan": "atan arctan ArcTan",
        "atan2": "atan2 atan_2 arctan2",
        "impulse": "KroneckerDelta kroneckerDelta DiscreteDelta DiracDelta dirac impulse",
        "step": "Heaviside heaviside UnitStep step",
        "fraction": "Rational Fraction",
        "pow": "pow power Power",
        "Max": "max Max",
        "Min": "min Min",
    }.items()
    for spelling in spellings.split()
}
ARGUMENT_COUNTS: dict[str, Sequence[int]] = {
    **dict.fromkeys(("impulse", "step", "log"), (1, 2)),
    **dict.fromkeys(("atan2", "fraction", "pow"), (2,)),
    **dict.fromkeys(("Max", "Min"), range(2, 10)),
}
TRIGONOMETRIC = word_set("cos sin tan cot")
# These are functions only in a sequence, and only before a bracket that holds the lag.
SEQUENCE_FUNCTIONS = {"delta": "impulse", "u": "step", "U": "step", "theta": "step"}
UNKNOWN_FUNCTIONS = word_set(
    "sinc Sinc rect Rect tri floor ceil sum Sum prod int lim mod erf erfc sec csc cosec sech csch coth tg ctg cotg "
    "asinh acosh atanh arcsinh arccosh arctanh Re Im conj arg Piecewise"
)
INFINITIES = word_set("oo inf Inf infty infinity Infinity")
NOT_NUMBERS = word_set("nan NaN zoo None True False true false null")
KNOWN_WORDS = WHOLE_WORDS | UNKNOWN_FUNCTIONS | INFINITIES | NOT_NUMBERS | FUNCTIONS.keys()

# Units are never parameters, but a unit of time may be one outside a shift.
UNITS = word_set("Hz hz mHz kHz KHz MHz GHz rad deg mW uW nW kW mV uV mA dBm dBW")
UNITS_OF_TIME = word_set(
    "ms us ns ps msec usec sec secs second seconds millisecond milliseconds microsecond microseconds "
    "minute minutes hr hour hours day days sample samples"
)
IMAGINARY_LETTERS = word_set("j i I")
LAG_LETTERS = word_set("k n m l tau")
TIME_LETTERS = word_set("n k t m i l")
FREQUENCY_LETTERS = word_set("omega w Omega theta f")
CONTINUOUS_LAGS = word_set("tau t")
ANGULAR_FREQUENCIES = word_set("omega w Omega")
RANGE_LEADS = word_set("for when if forall")
OTHERWISE = word_set("otherwise else elsewhere")
RELATIONS = word_set("< > <= >= != =")
