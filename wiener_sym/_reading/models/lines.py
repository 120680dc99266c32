"""The lines of a model: correlations, spectra, variances and equations."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

from wiener_sym import _limits
from wiener_sym._errors import ParseError, at
from wiener_sym._reading.meaning.formula import Formula, Recursion, Statistic
from wiener_sym._reading.meaning.phrases import Text, naming_the_way_in, within_stack
from wiener_sym._reading.models.equations import solve_equation
from wiener_sym._reading.models.expectations import with_correlations
from wiener_sym._reading.models.operators import delta_as_number
from wiener_sym._reading.models.signals import ProcessSample, samples_in
from wiener_sym._reading.syntax.labels import statistic_subscript
from wiener_sym._reading.syntax.ranges import has_range
from wiener_sym._reading.text.layouts import on_one_line
from wiener_sym._reading.text.other_time import discrete_refusal
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import Token, is_name, names_in, split_at, tokenize
from wiener_sym._reading.text.vocabulary import FREQUENCY_LETTERS, OTHERWISE, RANGE_LEADS, SEQUENCE_FUNCTIONS, word_set
from wiener_sym._reading.values import readers as formulas
from wiener_sym._symbols import DISCRETE, Time

_VARIANCE = re.compile(r"(?:sigma_(\w+)(?:\^|\*\*)(?:2|\{2\})|[vV]ar[(\[{](\w+)(?:[(\[][nkt][)\]])?[)\]}]|var_(\w+))")
_COMPLEX_NORMAL = r"CWG?N|CN|\\mathcal\{CN\}|\\mathcal\{C\}\\mathcal\{N\}"
_DECLARES_COMPLEX = re.compile(rf"(?m)^[^#%\n]*(?:[~∼]|\\sim)[^#;\n]{{0,12}}?(?:{_COMPLEX_NORMAL})\(")
_LAW = r"(?:\\(?:math[a-z]{2,3}|text|operatorname) ?\{?)?(?:WG?N|N|NID|IID|iid)\}?"
_IID = r"(?:\\(?:text|mathrm)\{)?i\.?i\.?d\.? ?\}?"
_WHITE_NOISE = re.compile(
    r"(?:^|(?<=;))[\s$]*(?:\\?\{)?(\\?[^\W\d]\w{0,20}?(?:_\{\w{1,9}\})??)(?:[(\[][nkt][)\]]|_[nkt]|_\{[nkt]\})?(?:\\?\})?\s*"
    rf"(?:[~∼]|\\sim|\\(?:overset|stackrel)\{{{_IID}\}}\{{\\sim\}})\s*"
    rf"(?:{_IID}(?:\s|\\[, ;])*)?(?:{_LAW}|{_COMPLEX_NORMAL})"
    r"\s*(?:\\left)?\(([^,;]+),([^;]+?)(?:\\right)?\)[\s$.,]*(?=;|$)"
)
# The left side of r_s(1) = 5, with its brackets and any braces taken as they come.
_LAG = r"((?:Phi|phi|Gamma|gamma|[RrC])_?[\w,]+?)[(\[]([-+])?(\d{1,9})[)\]]"
_NEXT_LAG = re.compile(r",(?=\s*[^\s,;=()\[\]]+[(\[]\s*(?:[-+±]|\\pm)?\s*\d+\s*[)\]]\s*=)")
_BOTH_SIGNS = re.compile(r"([^\s,;=()\[\]]{1,40} ?[(\[])\s*(?:±|\\pm|\+/?-)\s*(\d+\s*[)\]]\s*=)")
_ZERO_OTHERWISE = re.compile(rf"=? *0,? +(?:{'|'.join(OTHERWISE)})\b")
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
    known = delta_as_number(text)
    is_plain = not declares_complex_noise(text) and not _declares_mean(text)
    for number, line in _lines_of(text):
        source = on_one_line(SourceText(line, known, time=time))
        source = source.respelt(_NEXT_LAG, ";").respelt(_BOTH_SIGNS, 1, 2, " ", 1, "-", 2)
        noises = _WHITE_NOISE.finditer(source.text)
        source = source.respelt(_WHITE_NOISE, "var(", 1, ") = ", 3)
        with _on_line(number):
            source = with_correlations(source, is_plain=is_plain)
            if matrix := _MATRIX_TIMES_SAMPLE.search(source.text):
                raise source.error(matrix.start(), "Give a matrix equation row by row, with a name for each state.")
            means |= {formulas.parameter_name(found[1]): formulas.read_mean(found[2], time=time) for found in noises}
            statements = _statements(tokenize(source))
        lines += [(number, Text(source, own)) for statement in statements for own in _one_left_side_each(statement)]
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


def _lines_of(text: str) -> Iterator[tuple[int, str]]:
    """With their numbers, and no comments. LaTeX's cases stay on the line that they start on, as "0 otherwise" does."""
    first, pending = 0, ""
    # str.splitlines would also cut at the form feed that a mangled \frac leaves.
    for number, line in enumerate(re.split(r"\r\n|\n|\r(?!ight|ho)", text), start=1):
        line = re.sub(r"#.*|^\s*%.*", "", line, flags=re.DOTALL).strip(" ")
        if pending.count("cases}") % 2:
            pending += f" {line}"
        elif _ZERO_OTHERWISE.match(line):
            pending += f"; {line.lstrip('= ')}"
        else:
            yield first, pending
            first, pending = number, line
    yield first, pending


def _statements(tokens: list[Token]) -> list[list[Token]]:
    """Semicolons part them, but also the pieces of one formula by cases."""
    statements: list[list[Token]] = []
    for part in filter(None, split_at(tokens, (";",))):
        formula = split_at(part, (",", *RANGE_LEADS))[0]
        if statements and has_range(statements[-1]) and has_range(part) and len(split_at(formula, ("=",))) == 1:
            statements[-1] += [part[0]._replace(kind="sign", text=";"), *part]
        else:
            statements.append(part)
    return statements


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


def _one_left_side_each(tokens: list[Token]) -> list[list[Token]]:
    """r(1) = r(-1) = 5 is two statements, and so is var(v) = var(w) = 1."""
    *lefts, right = split_at(tokens, ("=",))
    processes = {_variance_named(left) for left in lefts}
    are_variances = None not in processes and len(processes) == len(lefts)
    if len(lefts) < 2 or not (are_variances or all(map(_lag_of, lefts))):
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
    return _variance_named(split_at(text.tokens, ("=",))[0])


def _variance_named(left: Sequence[Token]) -> str | None:
    found = _VARIANCE.fullmatch("".join(token.text for token in left))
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
    if (lags := formulas.read_lags(labelled)) is not None:
        is_cross = label.process == label.subscript and re.fullmatch(r"[a-z]{2}|.*,.*", label.subscript)
        if is_cross:
            raise text.source.error(right[0][0].start, "Write a cross-correlation with impulses, such as delta(k - 1).")
        formula = formulas.symmetric_sequence(lags)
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
        return Recursion(number, _written(text), *solve_equation(text, processes))
