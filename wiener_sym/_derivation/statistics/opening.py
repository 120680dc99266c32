"""What opens the page of any result that has a model: the model's lines, and the remarks on it."""

from collections.abc import Iterable

from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, Topic, slots
from wiener_sym._printing.document import Exactly, Paragraph
from wiener_sym._printing.labels import Label, plain_label
from wiener_sym._printing.notation import At
from wiener_sym._records import Equation
from wiener_sym._summaries.labels import MAX_LAGS_SHOWN, shown_lines
from wiener_sym._summaries.models import complex_remark, not_stationary
from wiener_sym._summaries.parameter_lines import note_blocks
from wiener_sym._theory.spectra.model_lines import ModelLine

_REMARKS_MADE = Topic[Paragraph, bool]()
_COMPLEX_REMARK_MADE = Topic[None, bool]()


def state_model(page: Page, lines: Iterable[ModelLine], *unstated: str) -> tuple[list[Equation], dict[str, str]]:
    """Add the lines to the page's model. Return those that no earlier part has, and the processes' new names."""
    new, names = page.model.extend(lines)
    page.model.uncouple(page.conditions)
    page.alphabet.taken.update(names.values(), unstated)
    return new, names


def show_model(page: Page, lines: list[Equation]) -> None:
    """End the opening paragraph with the notes on the input, and show the lines that are new to the page."""
    for note in note_blocks(page.conditions):
        if page.memory.is_first(_REMARKS_MADE, note):
            page.say_pieces(*note.pieces)
    if cited := page.cite(*(left for left, _ in page.model.repeated)):
        page.say(f"The model is that of {cited}" + (", and:" if lines else "."))
    elif lines:
        _introduce(page, lines)
    lines = sorted(lines, key=lambda line: not isinstance(line[0], Label) or line[1].has(Label))
    shown = list(shown_lines(lines))
    for place, (left, right) in enumerate(shown):
        joins = place > 0 and all(isinstance(side, Label | At) for side in (left, shown[place - 1][0]))
        page.show(left, Exactly(right), joins=joins)
        page.claim(Equal(left, right))
    listed = {left: list(right.values.items()) for left, right in lines if isinstance(right, GivenLags)}
    unshown = [(At(left, lag), value) for left, values in listed.items() for lag, value in values[MAX_LAGS_SHOWN:]]
    if unshown:
        page.note(*unshown)
        page.say("The lists go on.")


def _introduce(page: Page, lines: list[Equation]) -> None:
    model = page.model
    sources = [a for (a, b), line in model.lines.items() if a == b and a not in model.inputs and line in lines]
    if len(sources) > 1 and all(a == b for a, b in (*model.given, *model.listed)):
        page.say(f"The model, in which {slots(len(sources))} are uncorrelated, is:", *map(plain_label, sources))
    else:
        page.say("We are given:")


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
