"""A worked solution: its steps, their check, and the documents that show them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._derivation.excerpts import excerpt
from wiener_sym._derivation.step import Step
from wiener_sym._errors import UnsupportedError
from wiener_sym._files import write_whole
from wiener_sym._limits import checked_digits
from wiener_sym._printing.document import DEFAULT_DIGITS, Document, Heading, Paragraph
from wiener_sym._printing.formats import FORMAT_OF_SUFFIX, file_content, file_text
from wiener_sym._printing.notation import USUAL, Notation
from wiener_sym._printing.rendering import Displayed, to_html, to_markdown, to_text
from wiener_sym._printing.style import Style
from wiener_sym._printing.writers.as_latex import Setting, latex_of
from wiener_sym._publishing import public
from wiener_sym._records import Equation
from wiener_sym._reporting import VerificationReport
from wiener_sym._summaries.parameter_lines import condition_pieces

_POINTS_VERIFIED = 2
_LONGEST_CONDITION = 50


@public
@dataclass(frozen=True, eq=False, repr=False)
class Derivation(Displayed):
    """The textbook's route to a result, built from the values that were computed."""

    title: str
    steps: tuple[Step, ...]
    _conditions: Conditions
    _parameters: frozenset[sp.Symbol]
    # What the earlier parts of a sheet have defined.
    _cited: tuple[Equation, ...] = ()
    _notation: Notation = USUAL
    _constant_letters: Callable[[], Mapping[tuple[object, ...], str]] = dict

    def verify(self) -> VerificationReport:
        """Check each step's identities against the values shown, by proof where possible and else numerically."""
        from wiener_sym._derivation.step_checks import verify_steps

        points = self._conditions.points(_POINTS_VERIFIED, self._parameters) if self._parameters else [{}]
        return verify_steps(self.steps, dict(self._cited), points, self._conditions.time)

    def text(self, *, digits: int = DEFAULT_DIGITS) -> str:
        """Return the derivation as text for a terminal."""
        return to_text(self._document(), checked_digits(digits))

    def markdown(self, *, digits: int = DEFAULT_DIGITS) -> str:
        """Return the derivation as Markdown, for Jupyter and GitHub."""
        return to_markdown(self._document(), checked_digits(digits))

    def html(self, *, digits: int = DEFAULT_DIGITS) -> str:
        """Return a whole page for a browser, which needs no network and no TeX."""
        return to_html(self._document(), checked_digits(digits))

    def latex(
        self,
        standalone: bool = False,
        label: str | None = None,
        width: str | None = None,
        steps: str | Iterable[str] | None = None,
        *,
        digits: int = DEFAULT_DIGITS,
    ) -> str:
        """Return a fragment that needs amsmath, or with ``standalone`` a whole document.

        LaTeX numbers the equations, and their labels start with ``label``. ``width``, such as "108mm", is the line
        to fit at 11 pt. ``steps`` picks steps by title.
        """
        return latex_of(self._document(steps), checked_digits(digits), Setting(standalone, label, width))

    def save(self, path: str | PathLike[str], *, digits: int = DEFAULT_DIGITS) -> None:
        """Write a .txt, .md, .html, .tex or .pdf file. A PDF needs a TeX engine on PATH."""
        target = Path(path)
        form = FORMAT_OF_SUFFIX.get(target.suffix.lower())
        if form is None:
            raise UnsupportedError(f"Cannot tell the format of {path}. End its name in {', '.join(FORMAT_OF_SUFFIX)}.")
        write_whole(target, file_content(file_text(self._document(), form, checked_digits(digits)), target))

    def _document(self, titles: str | Iterable[str] | None = None) -> Document:
        blocks = [block for step in self.steps for block in step._blocks()]
        style = replace(Style.of(self._conditions, self._notation), constant_letters=self._constant_letters)
        # The conditions end the statement of the problem.
        leads = [place for place, block in enumerate(blocks) if isinstance(block, Paragraph) and block.lead]
        end = [*leads, len(blocks)][1]
        if assumed := condition_pieces("We assume ", self._conditions.stated(), _LONGEST_CONDITION):
            blocks.insert(end, Paragraph(*assumed))
        return Document((Heading(self.title), style, *blocks) if titles is None else (style, *excerpt(blocks, titles)))
