"""The files that a document can be written to, by ``save`` and by the command line."""

from pathlib import Path

from wiener_sym._files import compile_pdf
from wiener_sym._printing.document import Document
from wiener_sym._printing.rendering import to_html, to_latex, to_markdown, to_text
from wiener_sym._printing.writers.as_html import Picture

FORMAT_OF_SUFFIX = {".txt": "text", ".md": "markdown", ".html": "html", ".tex": "latex", ".pdf": "latex"}


def file_text(document: Document, form: str, digits: int, picture: Picture | None = None) -> str:
    """Only HTML can hold the picture."""
    if form == "html":
        return to_html(document, digits, picture)
    if form == "latex":
        return to_latex(document, digits, standalone=True)
    return to_markdown(document, digits) if form == "markdown" else to_text(document, digits)


def is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def file_content(text: str, path: Path) -> bytes:
    return compile_pdf(text) if is_pdf(path) else text.encode()
