"""A document as text, Markdown, HTML or LaTeX, and the base of the objects that print as one."""

import shutil
import sys
from collections.abc import Iterator

import sympy as sp

from wiener_sym._printing.document import DEFAULT_DIGITS, Document, Paragraph
from wiener_sym._printing.escaping import encodable
from wiener_sym._printing.formulas.glossary import Glossary
from wiener_sym._printing.style import Style
from wiener_sym._printing.writers.as_html import HtmlWriter, Picture, whole_page
from wiener_sym._printing.writers.as_markdown import MarkdownWriter
from wiener_sym._printing.writers.as_text import TextWriter
from wiener_sym._publishing import public

_WIDTH, _NARROWEST, _ONE_LINE = 100, 50, 10**5


def terminal_width(widest: int) -> int:
    return min(max(shutil.get_terminal_size((_WIDTH, 24)).columns, _NARROWEST), widest)


def to_text(document: Document, digits: int = DEFAULT_DIGITS, width: int = _WIDTH) -> str:
    return TextWriter(digits, width).write(document)


def to_markdown(document: Document, digits: int = DEFAULT_DIGITS) -> str:
    return MarkdownWriter(digits).write(document)


def to_html(document: Document, digits: int = DEFAULT_DIGITS, picture: Picture | None = None) -> str:
    return whole_page(document, HtmlWriter(digits).write(document), picture)


def sentence_text(paragraph: Paragraph, style: Style) -> str:
    return to_text(Document((style, paragraph)), width=_ONE_LINE).strip()


def glossary_of(document: Document, width: int = _WIDTH) -> Glossary:
    """Return the names that the document has as text."""
    writer = TextWriter(DEFAULT_DIGITS, width)
    writer.write(document)
    return writer.glossary


def meanings_in(document: Document) -> Iterator[dict[str, sp.Expr | str]]:
    """Yield, for each width of text, what the names in a document stand for: a value, or the text of a long part."""
    for width in dict.fromkeys((terminal_width(_WIDTH), _WIDTH)):
        meanings = {"j": sp.I} | glossary_of(document, width).meanings
        yield {name: m if isinstance(m, sp.Expr) else m.text() for name, m in meanings.items()}


@public
class Displayed:
    """Prints as text in a terminal and as typeset mathematics in Jupyter."""

    def _document(self) -> Document:
        raise NotImplementedError

    def __repr__(self) -> str:
        text = to_text(self._document(), width=terminal_width(_WIDTH))
        return encodable(text.rstrip("\n"), getattr(sys.stdout, "encoding", None))

    # There is no _repr_latex_: VS Code would prefer it, and read the whole page as one formula.
    def _repr_markdown_(self) -> str:
        return to_markdown(self._document())
