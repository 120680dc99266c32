"""The files that a document can be written to, by ``save`` and by the command line."""

from pathlib import Path

from wiener_sym._files import compile_pdf
from wiener_sym._printing.document import Document
from wiener_sym._printing.rendering import to_html, to_markdown, to_text
from wiener_sym._printing.writers.as_html import Picture
from wiener_sym._printing.writers.as_latex import WHOLE_DOCUMENT, Setting, latex_of

FORMAT_OF_SUFFIX = {".txt": "text", ".md": "markdown", ".html": "html", ".tex": "latex", ".pdf": "latex"}


def file_text(
    document: Document, form: str, digits: int, picture: Picture | None = None, setting: Setting = WHOLE_DOCUMENT
) -> str:
    """HTML holds the picture, and LaTeX names its file."""
    if form == "html":
        return to_html(document, digits, picture)
    if form == "latex":
        return latex_of(document, digits, setting, picture and picture.name)
    return to_markdown(document, digits) if form == "markdown" else to_text(document, digits)


def is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def file_content(text: str, path: Path, picture: Picture | None = None) -> bytes:
    if not is_pdf(path):
        return text.encode()
    return compile_pdf(text, {picture.name: picture.content} if picture else {})
