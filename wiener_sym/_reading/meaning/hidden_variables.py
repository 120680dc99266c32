"""Letters that would be taken for parameters, although the formula uses them as a frequency, a lag or a delay.

What gives such a letter away is where it stands: 2 w is a variance called w, but 1 - |w|/pi is a triangle.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from enum import Flag, auto

import sympy as sp

from wiener_sym._errors import UnsupportedError, WienerError
from wiener_sym._reading.meaning.variables import is_wave
from wiener_sym._reading.syntax.labels import LeftSide
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.other_time import WAY_BACK, WAY_IN, discrete_refusal
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.vocabulary import FREQUENCY_LETTERS, GREEK_NAMES, LAG_LETTERS, Role, word_set


class _In(Flag):
    """What stands round one use of a letter. Bars, switches and waves count only if no variable is in them too."""

    BARS = auto()
    SWITCH = auto()  # a step, an impulse, a sign, a maximum or a minimum
    WAVE = auto()  # a sine, a cosine or e^(j ...)
    FUNCTION = auto()  # any other
    EXPONENT = auto()
    BASE = auto()
    DIVISOR = auto()
    SUM = auto()
    DIVISOR_SUM = auto()  # as in 1/(1 + s)
    RECIPROCAL_TERM = auto()  # as in 1 + 1/q


_FREQUENCIES = word_set("w Omega f")
_MARKED_FREQUENCY = re.compile("(?:omega|w|Omega|f)_(?:hat|tilde|bar)")
_LAGS = word_set("m l tau t")
_DELAY = re.compile(rf"(?:(?:[a-ce-z]|{'|'.join(GREEK_NAMES)})\d*)?[BD]")
_SHAPED = _In.BARS | _In.SWITCH | _In.WAVE
_FOR_SPECTRUM = "Give a spectrum to Process.from_spectrum"
_FOR_CORRELATION = "Give a correlation to Process.from_autocorrelation"
_CURVED = _SHAPED | _In.FUNCTION | _In.EXPONENT | _In.DIVISOR_SUM


class _Letter:
    """Every use of one name."""

    def __init__(self, name: str, uses: list[_In], tree: Node, source: SourceText) -> None:
        self.name, self.uses, self.tree, self.source = name, uses, tree, source

    def in_any(self, places: _In) -> bool:
        return any(use & places for use in self.uses)

    def in_all(self, places: _In) -> bool:
        return any(places in use for use in self.uses)

    @property
    def beside_pi(self) -> bool:
        return any(node.value is sp.pi for node in self.tree.walk())

    def unsupported(self, reason: str, mend: str = "") -> WienerError:
        message = f"{reason} If {self.name} is a parameter, call it {self.name}_0. {mend}".strip()
        return UnsupportedError(self.source.pointing(self.tree.place_of(self.name), message))

    def ambiguous(self, meaning: str, mend: str, more: str = "") -> WienerError:
        mend = f"{mend}, or call the parameter {self.name}_0. {more}".strip()
        return self.source.ambiguous(self.tree.place_of(self.name), meaning, f"a parameter {self.name}", mend)


def refuse_hidden_variable(
    tree: Node,
    source: SourceText,
    role: Role,
    label: LeftSide,
    variables: Collection[str],
    parameters: Collection[str] = (),
) -> None:
    """``parameters`` are names that are known to be such."""
    _refuse_other_kind(label, tree, source, role)
    uses = defaultdict(list)
    for name, use in _uses(tree, _In(0), set(variables)):
        uses[name].append(use)
    for name in (name for name in uses if name not in variables and name not in parameters):
        letter = _Letter(name, uses[name], tree, source)
        if role is Role.SPECTRUM and not variables:
            _refuse_correlation(letter)
        if source.time.is_continuous:
            errors = _in_continuous_time(letter, role, is_constant=not variables, is_labelled=label.letter is not None)
        elif variables:
            errors = _beside_variable(letter, role, set(variables))
        else:
            errors = _in_constant(letter, role, is_labelled=label.letter is not None)
        if error := next(errors, None):
            raise error


def _uses(node: Node, around: _In, variables: set[str]) -> Iterator[tuple[str, _In]]:
    if node.kind == "name":
        yield node.value, around
    elif node.kind == "constant":
        # A SymPy function that the reader does not know, such as Piecewise or sinc.
        symbols = () if hasattr(node.value, "enclosure") or not node.value.args else node.value.free_symbols
        yield from ((symbol.name, around | _In.FUNCTION) for symbol in symbols)
    for place, part in enumerate(node.args):
        yield from _uses(part, _entering(node, place, around, variables), variables)


def _entering(node: Node, place: int, around: _In, variables: set[str]) -> _In:
    if node.kind == "sum":
        return around & ~_In.RECIPROCAL_TERM | _In.SUM | (_In.DIVISOR_SUM if _In.DIVISOR in around else _In(0))
    if node.kind == "power" and place == 1:
        return around | _In.EXPONENT
    if node.kind == "inverse" or (node.kind == "power" and _is_negative(node.args[1])):
        return around | _In.DIVISOR | (_In.RECIPROCAL_TERM if _In.SUM in around else _In(0))
    if node.kind != "call":
        return around | _In.BASE if node.kind == "power" else around
    if node.is_call("exp") and not is_wave(node):
        return around | _In.EXPONENT
    if node.names() & variables:
        return around
    if node.is_call("step", "impulse", "sign", "Max", "Min"):
        return around | _In.SWITCH
    return around | (_In.BARS if node.is_call("abs") else _In.WAVE if is_wave(node) else _In.FUNCTION)


def _is_negative(exponent: Node) -> bool:
    return exponent.kind == "negative" or (exponent.kind == "number" and bool(exponent.value.value < 0))


def _refuse_other_kind(label: LeftSide, tree: Node, source: SourceText, role: Role) -> None:
    """A left side makes its letter the variable, which must then be of the kind that is asked for."""
    if label.letter not in tree.names():
        return
    is_spectrum = label.head in ("S", "P", "Phi") and label.letter in FREQUENCY_LETTERS
    is_correlation = label.head in ("R", "r", "C") and label.letter in LAG_LETTERS | _LAGS
    if role is Role.VARIANCE or (is_spectrum if role is Role.SEQUENCE else is_correlation):
        needed = {Role.VARIANCE: "a number", Role.SEQUENCE: "a formula in the lag"}.get(
            role, f"a function of {source.time.variable}"
        )
        mend = {Role.SPECTRUM: _FOR_CORRELATION, Role.SEQUENCE: _FOR_SPECTRUM}.get(role)
        message = f"The left side makes this a function of {label.letter}, but {needed} is needed here."
        raise source.error(0, f"{message} {mend}." if mend else message)


def _refuse_correlation(letter: _Letter) -> None:
    time = letter.source.time
    if letter.name in (time.lag.name, time.instant.name) and letter.in_any(_SHAPED | _In.EXPONENT):
        raise letter.source.error(
            letter.tree.place_of(letter.name),
            f"This is a function of {letter.name}, but a spectrum is needed here. "
            f"{_FOR_CORRELATION}, or in a model write R_x({time.lag}) = ...",
        )


def _in_continuous_time(letter: _Letter, role: Role, *, is_constant: bool, is_labelled: bool) -> Iterator[WienerError]:
    name, in_time = letter.name, role in (Role.SEQUENCE, Role.VARIANCE)
    is_index = letter.in_any(_In.SWITCH | _In.BARS | _In.WAVE | _In.EXPONENT)
    if is_constant and name in ("k", "n", "m") and is_index and role is not Role.VARIANCE:
        yield letter.unsupported(f"A function of {name} is in discrete time.", WAY_BACK)
    if name in ("k", "n") and letter.in_any(_In.SWITCH):
        yield discrete_refusal(letter.source, letter.tree.place_of(name), f"A step or an impulse in {name}")
    if not is_constant:
        return
    if (name in ("z", "Z") or (name == "q" and _has_negative_exponent(letter))) and role is not Role.VARIANCE:
        yield letter.unsupported(f"A function of {name} is in discrete time.", WAY_BACK)
    if name in _FREQUENCIES and letter.in_any(_CURVED if in_time else _CURVED | _In.BASE | _In.DIVISOR | _In.SUM):
        mend = _FOR_SPECTRUM if in_time else "For hertz, begin with S(f) = or H(f) ="
        yield letter.ambiguous("a function of the frequency", mend)
    is_operator = name in ("p", "D") and letter.in_any(_In.DIVISOR | (_In.SUM if role is Role.FILTER else _In(0)))
    is_operator |= name == "S" and role is Role.FILTER and letter.in_any(_In.DIVISOR_SUM)
    # With no left side, nothing says that 2/(1 + y^2) or e^(-|T|) is the level of white noise.
    may_vary = role is Role.SPECTRUM and not is_labelled and (len(name) == 1 or name in GREEK_NAMES)
    is_likely = name in ("nu", "lambda", "theta", "W", "F", "S") or (may_vary and letter.tree.names() == {name})
    is_frequency = is_likely and letter.in_all(_In.DIVISOR_SUM | _In.BASE)
    if not in_time and (is_operator or is_frequency):
        yield letter.ambiguous("the variable", "Write it in s or omega")
    if role is Role.SEQUENCE and letter.in_any(_In.SWITCH | _In.BARS):
        yield letter.ambiguous("the lag", f"Write tau, or begin with R({name}) =")
    if may_vary and letter.in_all(_In.BARS | _In.EXPONENT):
        yield letter.ambiguous("the lag", "Write a correlation in tau")


def _in_constant(letter: _Letter, role: Role, *, is_labelled: bool) -> Iterator[WienerError]:
    """For a formula in which no variable was found, and which would be read as a constant."""
    name = letter.name
    if role in (Role.SEQUENCE, Role.VARIANCE):
        if name in _FREQUENCIES and letter.in_any(_SHAPED):
            yield letter.ambiguous("a function of the frequency", _FOR_SPECTRUM)
        if name in ("Z", "L") and letter.in_any(_In.RECIPROCAL_TERM | _In.DIVISOR_SUM) and role is Role.SEQUENCE:
            yield letter.ambiguous("a function of z", "Write the formula in the lag k")
    else:
        yield from _as_operator(letter, role)
        yield from _as_frequency(letter, role, is_labelled=is_labelled)
    if role is Role.SEQUENCE and name in _LAGS | {"h", "K"} and letter.in_any(_CURVED):
        yield letter.ambiguous("the lag", f"Write k, or begin with R({name}) =", WAY_IN * (name in ("t", "tau")))
    yield from _as_lag(letter, role)


def _as_lag(letter: _Letter, role: Role) -> Iterator[WienerError]:
    if letter.name in _LAGS and (letter.in_any(_In.SWITCH) or letter.in_all(_In.BARS | _In.EXPONENT)):
        mend = "Use one letter for the lag" if role is Role.SEQUENCE else _FOR_CORRELATION
        yield letter.ambiguous("the lag", mend, WAY_IN * (letter.name in ("t", "tau")))


def _not_rational(letter: _Letter) -> WienerError:
    return letter.unsupported(
        f"The formula is not a rational function of z: the frequency {letter.name} may stand only in a cosine, "
        "a sine or e^(jw). For an FIR filter, give the autocorrelation instead.",
        WAY_IN * letter.in_any(_In.DIVISOR | _In.BASE),
    )


def _as_frequency(letter: _Letter, role: Role, *, is_labelled: bool) -> Iterator[WienerError]:
    name = letter.name
    if _MARKED_FREQUENCY.fullmatch(name) and not is_labelled and letter.in_any(_SHAPED):
        yield letter.ambiguous("the frequency", f"Write w, or begin with S({name}) =")
    if name in _FREQUENCIES and letter.in_all(_In.DIVISOR_SUM | _In.BASE):
        yield _continuous(letter)
    if name in _FREQUENCIES and (letter.in_any(_CURVED | _In.BASE | _In.DIVISOR) or letter.beside_pi):
        yield _not_rational(letter)
    if name in ("theta", "nu") and letter.in_any(_In.SWITCH | _In.BARS) and not letter.in_any(_In.BASE):
        yield _not_rational(letter)
    if role is Role.SPECTRUM and not is_labelled and (len(name) == 1 or name in GREEK_NAMES) and name not in "ij":
        if letter.in_any(_In.SWITCH) or (letter.in_any(_In.BARS) and letter.beside_pi):
            yield _not_rational(letter)
        if letter.in_any(_In.WAVE):
            yield letter.ambiguous("the frequency", f"Write w, or begin with S({name}) =")


def _continuous(letter: _Letter) -> WienerError:
    return letter.unsupported(
        "This looks like continuous time. In discrete time, give a rational function of z or of cos(w).", WAY_IN
    )


def _as_operator(letter: _Letter, role: Role) -> Iterator[WienerError]:
    name, is_filter = letter.name, role is Role.FILTER
    if name == "s" and letter.in_any(_In.DIVISOR_SUM | (_In.DIVISOR | _In.EXPONENT if is_filter else _In(0))):
        yield _continuous(letter)
    if name in ("sT", "sT_s", "sTs") and letter.in_any(_In.EXPONENT):
        yield _continuous(letter)
    is_reciprocal = letter.in_any(_In.RECIPROCAL_TERM)
    is_mirrored = is_reciprocal and any(_In.SUM in use and _In.RECIPROCAL_TERM not in use for use in letter.uses)
    if is_filter:
        is_operator = (_DELAY.fullmatch(name) and letter.in_any(_In.SUM)) or (
            name == "q" and letter.in_any(_In.RECIPROCAL_TERM | _In.DIVISOR_SUM)
        )
    else:
        is_operator = (_DELAY.fullmatch(name) or name == "q") and letter.in_all(_In.BARS | _In.SUM)
    if is_operator or ((len(name) == 1 or name == "zeta") and (is_mirrored or _has_negative_exponent(letter))):
        left = f"{'H' if is_filter else 'S'}({name[-1]}) ="
        yield letter.ambiguous("a delay", f"Write it in z{f', or begin with {left}' if name[-1] in 'BDq' else ''}")


def _has_negative_exponent(letter: _Letter) -> bool:
    """In text, a term such as 0.5 x^-1 is how a delay is written, and 0.5/x how a parameter is."""
    powers = (node for node in letter.tree.walk() if node.kind == "power" and node.args[0].value == letter.name)
    return letter.in_any(_In.RECIPROCAL_TERM) and any(power.args[1].kind == "negative" for power in powers)


def _beside_variable(letter: _Letter, role: Role, variables: set[str]) -> Iterator[WienerError]:
    yield from _as_lag(letter, role)
    if role is Role.SEQUENCE or not letter.source.text:
        return
    if letter.name == "Z":
        yield letter.ambiguous("z", "Use one letter for the variable")
    if letter.name in ("w", "Omega") and letter.in_any(_In.SWITCH | _In.BARS):
        yield _not_rational(letter)
    is_angle = letter.name in ("w", "Omega") or (letter.name == "f" and letter.beside_pi)
    if is_angle and letter.in_any(_In.WAVE) and not _places_a_root(letter, variables):
        yield letter.ambiguous("the frequency", "Use one letter for the variable")


def _places_a_root(letter: _Letter, variables: set[str]) -> bool:
    """A fixed angle meets the variable in one product or one binomial, as in 2 r cos(w) z^-1 or z - e^(jw)."""

    def is_variable(node: Node) -> bool:
        if node.kind == "name":
            return node.value in variables
        return node.kind not in ("sum", "call") and any(map(is_variable, node.args))

    for node in letter.tree.walk():
        angles = [part for part in node.args if letter.name in part.names() and not part.names() & variables]
        is_product = node.kind == "product"
        if angles and (is_product or (node.kind == "sum" and len(node.args) == 2)):
            waves = (part for part in node.args if is_product and is_wave(part))
            if any(map(is_variable, node.args)) or any(wave.names() & variables for wave in waves):
                return True
    return False
