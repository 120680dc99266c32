"""What opens the page of any result that has a model: the model's lines, and the remarks on it."""

from collections.abc import Iterable

import sympy as sp

from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._derivation.endings import on_boundary
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, Topic
from wiener_sym._printing.document import Exactly, Paragraph, Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import At, ordinary
from wiener_sym._records import Equation
from wiener_sym._summaries.labels import MAX_LAGS_SHOWN, at_frequency_label, equation, shown_lines
from wiener_sym._summaries.models import complex_remark, not_stationary
from wiener_sym._summaries.parameter_lines import note_blocks
from wiener_sym._symbols import DISCRETE, z
from wiener_sym._theory.spectra.model_lines import ModelLine
from wiener_sym._theory.transforms.frequency import angle_of, as_typed

_REMARKS_MADE = Topic[Paragraph, bool]()
_COMPLEX_REMARK_MADE = Topic[None, bool]()


def state_model(page: Page, lines: Iterable[ModelLine], *unstated: str) -> tuple[list[Equation], dict[str, str]]:
    """Add the lines to the page's model. Return those that no earlier part has, and the processes' new names."""
    new, names = page.model.extend(lines)
    page.model.uncouple(page.conditions)
    page.model.gather_routes(page.conditions)
    page.alphabet.taken.update(names.values(), unstated)
    return new, names


def show_model(page: Page, lines: list[Equation]) -> None:
    """Show the lines that are new to the page, and then the notes on the input."""
    model = page.model
    sources = [a for (a, b), line in model.lines.items() if a == b and a not in model.inputs and line in lines]
    # In discrete time a white noise is told by its variance.
    noises = [a for a in sources if a and page.time == DISCRETE and model.lines[a, a][0] == page.S(a, a)]
    variances = {a: variance for a in noises if (variance := model.white_variance(a, a)) is not None}
    page.note(*(model.lines[a, a] for a in variances))
    lines = [line for line in lines if line not in (model.lines[a, a] for a in variances)]
    if cited := page.cite(*(left for left, _ in model.repeated)):
        page.say(f"The model is that of {cited}" + (", with" if lines else "."))
    elif lines:
        page.say("The model is" if any(name in model.inputs for name, _ in model.lines) else "We are given")
    in_frequency = _typed_in_frequency(page, lines)
    _show_lines(page, lines, in_frequency)
    _say_noises(page, sources, variances, follows_formula=bool(lines) and not page.is_in_paragraph)
    for note in note_blocks(page.conditions):
        if page.memory.is_first(_REMARKS_MADE, note):
            page.say_pieces(*note.pieces)
    if in_frequency:
        _leave_frequency(page, in_frequency)


def _typed_in_frequency(page: Page, lines: list[Equation]) -> dict[Equation, sp.Expr]:
    """Return the lines for spectra, each with its formula in the frequency, if the problem was typed in that."""
    spectra = (page.model.lines[pair] for pair, given in page.model.given.items() if given.letter == "S")
    own = [line for line in spectra if line in lines and line[1].has(page.time.variable)]
    return {line: _in_frequency(page, line[1]) for line in own if page.conditions.typed_frequency}


def _in_frequency(page: Page, formula: sp.Expr) -> sp.Expr:
    """Put the frequency for z or s, and change nothing else but a pair of powers of z into a cosine."""
    if formula.is_Add and formula.has(z) and formula == formula.xreplace({z: 1 / z}):
        pairs = [term.as_coeff_exponent(z) for term in formula.args]
        if not any(weight.has(z) for weight, _ in pairs):
            return sp.Add(*(weight * sp.cos(power * angle_of(as_typed(page.conditions))) for weight, power in pairs))
    if formula.args and formula.has(z):
        return formula.func(*(_in_frequency(page, part) for part in formula.args))
    return on_boundary(page, formula)


def _leave_frequency(page: Page, lines: dict[Equation, sp.Expr]) -> None:
    point, cosine = on_boundary(page, page.time.variable), 2 * sp.cos(angle_of(as_typed(page.conditions)))
    page.say("Putting {}", equation(page.time.variable, point))
    if any(formula.has(sp.cos) for formula in lines.values()):
        page.say(", so that {},", equation(cosine, z + 1 / z))
    page.say("gives")
    page.show_together((left, Exactly(right)) for left, right in lines)
    page.claim(*(Equal(At(left, point), formula) for (left, _), formula in lines.items()))


def _show_lines(page: Page, lines: list[Equation], in_frequency: dict[Equation, sp.Expr]) -> None:
    is_statistic = {line: isinstance(line[0], Label) and not line[1].has(Label) for line in lines}
    shown = list(shown_lines(sorted(lines, key=is_statistic.__getitem__)))
    page.show_together(
        (at_frequency_label(left, as_typed(page.conditions), page.time), Rule(in_frequency[left, right]))
        if (left, right) in in_frequency
        else (left, Exactly(right))
        for left, right in shown
    )
    page.claim(*(Equal(left, ordinary(right)) for left, right in shown))
    listed = {left: list(right.values.items()) for left, right in lines if isinstance(right, GivenLags)}
    unshown = [(At(left, lag), value) for left, values in listed.items() for lag, value in values[MAX_LAGS_SHOWN:]]
    if unshown:
        page.note(*unshown)
        page.say("and so on for the further lags.")


def _say_noises(page: Page, sources: list[str], variances: dict[str, sp.Expr], *, follows_formula: bool) -> None:
    are_apart = len(sources) > 1 and all(a == b for a, b in (*page.model.given, *page.model.listed))
    opening, noises = "where" if follows_formula else "Here", list(map(page.process_at, variances))
    others = [page.process_at(name) for name in sources if name not in variances]
    if not noises and are_apart:
        are_white = all(page.model.white_variance(name, name) is not None for name in sources)
        page.say_all(opening + " {} are uncorrelated" + " white noises" * are_white + ".", others)
    elif noises:
        apart = "uncorrelated " * (are_apart and not others)
        kind = f"are {apart}white noises of variances" if len(noises) > 1 else "is white noise of variance"
        levels = list(variances.values())
        if len(noises) > 1 and len(set(levels)) == 1:
            kind, levels = kind.replace(" of variances", ", each of variance"), levels[:1]
        page.say_all(f"{opening} {{}} {kind} {{}}", noises, levels)
        if are_apart and others and len(sources) > 2:
            page.say_all(", and {} are uncorrelated", [*others, *noises])
        elif are_apart and others:
            page.say(", uncorrelated with {}", *others)
        page.say(".")


def say_complex(page: Page, remark: Paragraph) -> None:
    """Give the convention for complex correlations, unless an earlier part has done so."""
    if page.memory.is_first(_COMPLEX_REMARK_MADE, None):
        page.say_pieces(*remark.pieces)


def remark_on_process(page: Page, name: str, *, is_complex: bool, is_stationary: bool) -> None:
    """Say so if the one process of a result is complex, or not stationary. Its name may be empty."""
    if is_complex:
        say_complex(page, complex_remark("process"))
    if not is_stationary:
        page.say_pieces(*not_stationary([name] if name else [], page.time).pieces)
