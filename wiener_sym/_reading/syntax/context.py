"""What a whole text says about its parts, before it is parsed."""

from dataclasses import dataclass
from functools import cached_property

from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.vocabulary import ANGULAR_FREQUENCIES, CONTINUOUS_LAGS, LAG_LETTERS, Mode, word_set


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
        words, named = self.words, self.letter
        if self.source.time.is_continuous:
            if self.mode is Mode.SEQUENCE:
                return words & CONTINUOUS_LAGS or frozenset({named or "t"})
            return words & {"s", *ANGULAR_FREQUENCIES} or frozenset({named} if named else {"s", "w"})
        if self.mode is Mode.SEQUENCE:
            return words & {"k", "n"} or words & LAG_LETTERS or word_set("k n m")
        return word_set("z") if words & {"z", "omega"} else word_set("z Z L")
