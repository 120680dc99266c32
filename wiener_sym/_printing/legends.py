"""A formula in SymPy's own syntax, with a comment that says what its named constants are."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import outer_atoms
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._printing.document import DEFAULT_DIGITS, Document, Exactly, Paragraph
from wiener_sym._printing.exact_text import ExactPrinter
from wiener_sym._printing.style import Style
from wiener_sym._printing.writers.as_text import TextWriter

LEGEND_START = "\n# Here "
_WIDTH = 98


def with_legend(values: Sequence[sp.Basic], style: Style) -> list[str]:
    """Print the values with one legend, after the last that has a constant. The names are a page's in that style."""
    whole = sp.Tuple(*values)
    constants = sorted((each for each in outer_atoms(whole, Constant) if not isinstance(each, Guarded)), key=str)
    # The first paragraph only brings up the letters.
    letters = Paragraph(*whole.free_symbols, *map(Exactly, constants))
    writer = TextWriter(DEFAULT_DIGITS, _WIDTH)
    page = writer.write(Document((style, letters)))
    names = {meaning: name for name, meaning in writer.glossary.meanings.items() if isinstance(meaning, Constant)}
    legend = page[page.index("\nHere ") :] if names else ""
    comment = "".join(f"\n# {line}" for line in legend.splitlines() if line)
    texts = list(map(_Printer(names).doprint, values))
    if comment:
        # The comment's line must end, since Python prints the rest of a tuple straight after it.
        texts[max(place for place, value in enumerate(values) if value.has(Constant))] += f"{comment}\n"
    return texts


class _Printer(ExactPrinter):
    def __init__(self, names: dict[Constant, str]) -> None:
        super().__init__()
        self._settings["order"], self._names = None, names

    def _print(self, value: object, **options: object) -> str:
        if isinstance(value, Constant) and value in self._names:
            return self._names[value]
        return super()._print(value, **options)
