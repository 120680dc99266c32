"""What a whole text says about its parts, before it is parsed."""

from dataclasses import dataclass
from functools import cached_property

from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.vocabulary import Mode


@dataclass(frozen=True)
class Context:
    source: SourceText
    mode: Mode
    words: frozenset[str] = frozenset()  # those that stand by themselves somewhere in the text
    letter: str | None = None  # the variable that a left side names, or the time in an equation
    processes: frozenset[str] = frozenset()
    subscripted: bool = False  # whether x_n is a sample
    in_model: bool = False  # a model reports an unknown process later, with the nearest name

    @cached_property
    def variables(self) -> frozenset[str]:
        """Return the letters that may be the variable."""
        if self.mode is Mode.SCALAR:
            return frozenset()
        if self.mode is Mode.EQUATION:
            return frozenset({self.letter} if self.letter else ())
        if self.letter and self.letter in self.words:
            return frozenset({self.letter})
        if self.mode is Mode.SEQUENCE:
            return self.source.notation.likely_lags(self.words, self.letter)
        return self.source.notation.likely_transform_variables(self.words, self.letter)
