"""The lines of a model: correlations, spectra, variances and equations."""

import re
from collections.abc import Collection, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import ParseError, at
from wiener_sym._reading import formulas
from wiener_sym._reading.derivatives import with_primes
from wiener_sym._reading.equations import solve_equation
from wiener_sym._reading.expectations import with_correlations
from wiener_sym._reading.labels import statistic_subscript
from wiener_sym._reading.other_time import discrete_refusal
from wiener_sym._reading.phrases import Text, naming_the_way_in, tokenized, within_stack
from wiener_sym._reading.records import Formula, Recursion, Statistic
from wiener_sym._reading.signals import ProcessSample, samples_in
from wiener_sym._reading.source import SourceText
from wiener_sym._reading.tokens import Token, is_name, names_in, split_at, tokenize
from wiener_sym._reading.vocabulary import FREQUENCY_LETTERS, SEQUENCE_FUNCTIONS, word_set
from wiener_sym._records import CONSTANT
from wiener_sym._symbols import DISCRETE, Time

_VARIANCE = re.compile(r"(?:sigma_(\w+)(?:\^|\*\*)(?:2|\{2\})|[vV]ar[(\[{](\w+)(?:[(\[][nkt][)\]])?[)\]}]|var_(\w+))")
_COMPLEX_NORMAL = r"CWG?N|CN|\\mathcal\{CN\}|\\mathcal\{C\}\\mathcal\{N\}"
_DECLARES_COMPLEX = re.compile(rf"(?m)^[^#%\n]*(?:[~∼]|\\sim)[^#;\n]{{0,12}}?(?:{_COMPLEX_NORMAL})\(")
_WHITE_NOISE = re.compile(
    r"(?:^|(?<=;))\s*\{?([^\W\d]\w{0,20}?)(?:[(\[][nkt][)\]]|_[nkt])?\}?\s*(?:[~∼]|\\sim)\s*(?:i\.?i\.?d\.? )?"
    r"(?:WG?N|N|NID|IID|iid|\\mathcal\{N\}|" + _COMPLEX_NORMAL + r")\(([^,;]+),([^;]+)\)\s*(?=;|$)"
)
# The left side of r_s(1) = 5, with its brackets and any braces taken as they come.
_LAG = r"((?:Phi|phi|Gamma|gamma|[RrC])_?[\w,]+?)[(\[]([-+])?(\d{1,9})[)\]]"
_NEXT_LAG = re.compile(r",(?=\s*[^\s,;=()\[\]]+[(\[]\s*(?:[-+±]|\\pm)?\s*\d+\s*[)\]]\s*=)")
_BOTH_SIGNS = re.compile(r"([^\s,;=()\[\]]{1,40} ?[(\[])\s*(?:±|\\pm|\+/?-)\s*(\d+\s*[)\]]\s*=)")
# Without braces, the subscript of R_v1v2 or R_v1,v2 would end after v1.
_BARE_PAIR = re.compile(
    r"((?:^|;)\s*(?:Phi|phi|Gamma|gamma|[RrSPC])_)([A-Za-z]{1,20}(?:\d{0,9},|\d{1,9})[A-Za-z]\w{0,20})(?=[(\[])"
)
# A model that says it is complex can only mean the imaginary unit by j.
UNIT_J = {"j": sp.I}
_MATRIX_TIMES_SAMPLE = re.compile(r"\[[^\[\]=]{0,200}(?:;[^\[\]=]{0,200}|\])\][ *]{0,9}[^\W\d]\w{0,20}[(\[_]")
_SPECTRAL_LETTERS = FREQUENCY_LETTERS | word_set("z Z L nu")
_SPECTRUM_HEADS = word_set("S P Phi Gamma")
_FORMS = {
    "discrete": "R_s(k) = ..., S_v(z) = ..., var(v) = ... or x(n) = s(n) + v(n)",
    "continuous": "R_x(tau) = ..., S_v(s) = ..., dx/dt = -2 x + w or y(t) = x(t) + v(t)",
}


def _on_line(number: int) -> AbstractContextManager[None]:
    return at(f"In line {number} of the model")


@within_stack
@naming_the_way_in
def read_model(text: object, *, time: Time = DISCRETE) -> tuple[Statistic | Recursion, ...]:
    """The statements of a model, in the order written. What the names refer to is not checked."""
    if not isinstance(text, str):
        raise ParseError(f"A model is text with lines such as {_FORMS[time.name]}, not a {type(text).__name__}.")
    _limits.FORMULA_LENGTH.check(len(text))
    lines: list[tuple[int, Text]] = []
    means: dict[str, Formula] = {}
    known = UNIT_J if declares_complex_noise(text) else {}
    is_plain = not known and not _declares_mean(text)
    # str.splitlines would also cut at the form feed that a mangled \frac leaves.
    for number, line in enumerate(re.split(r"\r\n|\n|\r(?!ight|ho)", text), start=1):
        uncommented = re.sub(r"#.*|^\s*%.*", "", line, flags=re.DOTALL).strip(" ")
        source = with_primes(SourceText(uncommented, known, time=time))
        source = source.respelt(_NEXT_LAG, ";").respelt(_BOTH_SIGNS, 1, 2, " ", 1, "-", 2)
        source = source.respelt(_BARE_PAIR, 1, "{", 2, "}")
        noises = _WHITE_NOISE.finditer(source.text)
        source = source.respelt(_WHITE_NOISE, "var(", 1, ") = ", 3)
        with _on_line(number):
            source = with_correlations(source, is_plain=is_plain)
            if matrix := _MATRIX_TIMES_SAMPLE.search(source.text):
                raise source.error(matrix.start(), "Give a matrix equation row by row, with a name for each state.")
            means |= {
                formulas.parameter_name(found[1]): formulas.read_scalar(tokenized(found[2], known, time=time))
                for found in noises
            }
            parts = split_at(tokenize(source), (";",))
        lines += [(number, Text(source, own)) for part in parts if part for own in _one_lag_each(part)]
    if not lines:
        raise ParseError(f"The model is empty. Write lines such as {_FORMS[time.name]}.")
    statistics: dict[int, Statistic] = {}
    processes = frozenset(sample.process for _, statement in lines for sample in _samples(statement)[:1])
    processes |= {text.tokens[0].text for _, text in lines if _has_no_time(text)}
    equations = (statement for _, statement in lines if not _variance_of(statement))
    sampled = {f"{s.process}_{s.letter}": s.process for text in equations for s in _samples(text) if s.subscripted}
    # S_n = ... is the spectrum of n or a sample of S, and the processes of the other lines tell which.
    for index, (number, statement) in sorted(enumerate(lines), key=lambda line: _may_be_sample(line[1][1])):
        with _on_line(number):
            if statistic := _statistic(number, statement, processes, sampled):
                mean = means.get(statistic.subscript) if _variance_of(statement) else None
                statistics[index] = replace(statistic, mean=mean) if mean and mean.expr != 0 else statistic
                processes |= {statistic.formula.name or statistic.subscript}
    _refuse_statistics_as_parameters(statistics.values(), time)
    return tuple(statistics.get(index) or _recursion(*line, processes) for index, line in enumerate(lines))


def declares_complex_noise(text: str) -> bool:
    return bool(_DECLARES_COMPLEX.search(text))


def _declares_mean(text: str) -> bool:
    lines = (line.partition("#")[0] for line in text.splitlines())
    return any(found[2].strip() != "0" for line in lines for found in _WHITE_NOISE.finditer(line))


def _samples(text: Text) -> list[ProcessSample]:
    return samples_in(text.tokens, text.source.time)


def _lag_of(left: Sequence[Token]) -> tuple[str, int] | None:
    """The subscript and the lag in a left side such as r_s(1)."""
    found = re.fullmatch(_LAG, "".join(token.text for token in left))
    if found is None or not (subscript := statistic_subscript(found[1])):
        return None
    return subscript, int(f"{found[2] or ''}{found[3]}")


def _one_lag_each(tokens: list[Token]) -> list[list[Token]]:
    """r(1) = r(-1) = 5 is two statements."""
    *lefts, right = split_at(tokens, ("=",))
    if len(lefts) < 2 or not all(map(_lag_of, lefts)):
        return [tokens]
    return [[*left, tokens[len(lefts[0])], *right] for left in lefts]


def _written(text: Text) -> str:
    return text.source.statement(text.tokens[0].start, text.tokens[-1].end)


def _has_no_time(text: Text) -> bool:
    """As in x = s + v."""
    left, *right = split_at(text.tokens, ("=",))
    is_sum = len(left) == len(right) == 1 and any(map(is_name, right[0])) and not _samples(text)
    return is_sum and not _variance_of(text) and not statistic_subscript(left[0].text)


def _may_be_sample(text: Text) -> bool:
    return any(sample.subscripted for sample in samples_in(split_at(text.tokens, ("=",))[0], text.source.time))


def _is_in_samples(right: list[Token], letter: str, processes: frozenset[str]) -> bool:
    """Whether the right side has samples such as S_{t-1} or w_t, and not just a parameter such as sigma_n."""
    samples = [sample for sample in samples_in(right) if sample.letter == letter]
    return any(sample.process in processes - SEQUENCE_FUNCTIONS.keys() for sample in samples) or any(
        sample.subscripted and (letter == "t" or sample.process in processes) for sample in samples
    )


def _refuse_statistics_as_parameters(statistics: Collection[Statistic], time: Time) -> None:
    """In S_x(z) = S_s + S_v the names are functions, unless their own lines use them as levels."""
    parameters = {statistic.subscript: set(map(str, statistic.formula.expr.free_symbols)) for statistic in statistics}
    for statistic in statistics:
        for name in sorted(parameters[statistic.subscript]):
            head, _, process = name.partition("_")
            if head in ("R", "S", "Phi") and name not in parameters.get(process, {name}):
                with _on_line(statistic.line):
                    raise ParseError(
                        f"{name} is a statistic of {process}, and cannot stand in a formula. Write the process as an "
                        f"equation, such as x({time.instant}) = s({time.instant}) + v({time.instant}), or rename the "
                        "parameter."
                    )


def _variance_of(text: Text) -> str | None:
    found = _VARIANCE.fullmatch("".join(token.text for token in split_at(text.tokens, ("=",))[0]))
    return found and found[found.lastindex or 0]


def _statistic(number: int, text: Text, processes: frozenset[str], sampled: dict[str, str]) -> Statistic | None:
    """``sampled`` gives the process behind a name such as w_t, where an equation uses it as a sample."""
    left, *right = split_at(text.tokens, ("=",))
    time = text.source.time
    if not right or not left:
        raise text.source.error(text.tokens[0].start, f"This line defines nothing. Write {_FORMS[time.name]}.")
    if process := _variance_of(text):
        formula = formulas.read_variance(text.part(text.tokens[len(left) + 1 :]))
        if time.is_continuous:
            remark = (
                f"White noise has no finite variance in continuous time: the value for {process} was read as its level."
            )
            formula = replace(formula, remark=remark)
        return Statistic(number, _written(text), sampled.get(process, process), "spectrum", formula)
    if any(token.order for token in left):
        return None
    if single := _lag_of(left):
        if time.is_continuous:
            raise discrete_refusal(text.source, left[0].start, "A correlation given lag by lag")
        _limits.SHIFT.check(abs(single[1]))
        formula = formulas.read_scalar(text.part(text.tokens[len(left) + 1 :]))
        return Statistic(number, _written(text), single[0], "correlation", formula, single[1])
    refers_to_processes = any(
        sample.process not in SEQUENCE_FUNCTIONS and not sample.subscripted and not sample.process.endswith("delta")
        for sample in samples_in(right[0], time)
    )
    is_capital = left[0].text.startswith(("R_", "S_", "Phi_"))
    if (
        len(samples_in(left, time)) > 1
        or (refers_to_processes and not is_capital)
        or left[0].kind not in ("word", "name")
    ):
        return None
    if not re.match(
        r"(?:Phi|phi|Gamma|gamma|[RrSPC])(?:_|[a-z]\d?$|([a-z])\1$|(?<=[RSP])[a-z]{2}$)|[RS]$", left[0].text
    ):
        return None
    for sample in samples_in(left, time):
        if sample.subscripted and (
            _is_in_samples(right[0], sample.letter, processes) if is_capital else samples_in(right[0])
        ):
            return None
    labelled = text.unlabelled()
    label = labelled.label
    if label.subscript is None:
        raise text.source.error(left[0].start, f"Say which process this is for, as in {left[0].text}_x.")
    if label.has_argument and label.letter is None:
        mend = "as in R_x(tau) = exp(-|tau|)" if time.is_continuous else "or a correlation at one, as in R_x(1) = 0.5"
        raise text.source.error(left[0].start, f"Give a formula for all lags, {mend}.")
    in_laplace = label.letter in ("s", "p") and (
        time.is_continuous or (label.head in ("S", "Phi") and "s" in names_in(labelled.tokens))
    )
    if in_laplace or label.letter in _SPECTRAL_LETTERS or (label.letter is None and label.head in _SPECTRUM_HEADS):
        return Statistic(number, _written(text), label.subscript, "spectrum", formulas.read_rational(labelled))
    if formulas.is_list_of_lags(labelled):
        is_cross = label.process == label.subscript and re.fullmatch(r"[a-z]{2}|.*,.*", label.subscript)
        if is_cross and not time.is_continuous:
            raise text.source.error(right[0][0].start, "Write a cross-correlation with impulses, such as delta(k - 1).")
        formula = formulas.symmetric_sequence(labelled)
    else:
        formula = formulas.read_sequence(labelled)
        if label.letter is None and formula.expr != 0 and not formula.expr.has(time.lag):
            raise text.source.ambiguous(
                left[0].start,
                "a variance",
                "a correlation that is the same at every lag",
                f"Write {_FORMS[time.name]}.",
            )
    return Statistic(number, _written(text), label.subscript, "correlation", formula)


def _recursion(number: int, text: Text, processes: frozenset[str]) -> Recursion:
    with _on_line(number):
        left, right = split_at(text.tokens, ("=",))[:2]
        time = text.source.time
        now, lag = time.instant, time.lag
        if not _samples(text) and all(token.kind not in ("word", "name") for token in right):
            raise text.source.error(
                left[0].start,
                "A model does not set parameters or starting values; put the number in a parameter's place. "
                f"Write {_FORMS[time.name]}. A mean is a constant term, as in x({now}) = s({now}) + 2, and a "
                f"covariance of two white noises is R_wv({lag}) = 0.5 delta({lag}).",
            )
        output, inputs = solve_equation(text, processes)
        if all(name == CONSTANT for name, _ in inputs):
            raise text.source.error(left[0].start, f"Nothing drives {output}. Add an input, such as + w({now}).")
    return Recursion(number, _written(text), output, inputs)
