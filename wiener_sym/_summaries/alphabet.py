"""Hands out letters by role, so that in one document none has two meanings and none is the user's."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from wiener_sym._printing.labels import ComplexLabel, Label, name_tex
from wiener_sym._symbols import Time

ZERO = ("alpha", "beta", "zeta")
POLE = ("p", "q", "lambda")
DEVIATION = ("sigma", "sigma_0")
SCALE = ("gamma", "eta")
GAIN = ("K", "L", "M")
RESIDUE = ("A", "B", "C", "D", "L", "M", "N")
IMPULSE = ("c", "g", "q", "y")
COEFFICIENT = ("b", "g", "beta")
ANY_POLE, INDEX, ORDER = ("a", "mu", "nu"), ("i", "l", "nu"), ("m", "l", "nu")
RATE, DELAY = ("lambda", "mu"), ("nu", "xi")
MODULUS, ANGLE, AMPLITUDE, PHASE = ("rho", "mu"), ("theta", "omega"), ("C", "D", "M"), ("phi", "psi")
FUNCTION, MONIC_FACTOR, ERROR_SPECTRUM = ("F", "W", "Q"), ("Q", "M", "L"), ("Phi", "Psi")
ERROR = ("e", "epsilon")

POWER, FREQUENCY = ("P", "V"), ("omega_0", "nu")
DAMPED = ("omega_d", "theta", "nu")
_REAL = (
    RATE,
    DELAY,
    DAMPED,
    DEVIATION,
    SCALE,
    ANY_POLE,
    INDEX,
    ORDER,
    MODULUS,
    ANGLE,
    AMPLITUDE,
    PHASE,
    POWER,
    FREQUENCY,
)
_SPARE_CAPITALS, _SPARE_LETTERS = "JMQUVWXZ", ("kappa", "xi", "eta", "chi", "nu", "epsilon")
_RESERVED = ("z", "n", "k", "u", "H", "R", "S")


class Alphabet:
    """``taken`` are the user's names. A stem that is handed out is used up, with all its subscripts."""

    def __init__(self, taken: Iterable[str], time: Time, *, is_complex: bool = False) -> None:
        self.time, self.is_complex = time, is_complex
        self.taken = {*_RESERVED, *taken}
        self.stems: set[str] = set()
        self._standing: dict[tuple[str, ...], Label] = {}

    def copy(self) -> "Alphabet":
        twin = Alphabet(self.taken, self.time, is_complex=self.is_complex)
        twin.stems, twin._standing = set(self.stems), dict(self._standing)
        return twin

    def letter(self, role: Sequence[str], *, is_real: bool = False) -> Label:
        return self._label(self._stem(role, subscripted=False), Label if is_real else self._kind(role))

    def _kind(self, role: Sequence[str]) -> type[Label]:
        return ComplexLabel if self.is_complex and role not in _REAL else Label

    def family(self, role: Sequence[str], subscripts: Sequence[object]) -> list[Label]:
        stem = self._stem(role, subscripted=True)
        return [self._label(stem, self._kind(role), subscript) for subscript in subscripts]

    def stem(self, role: Sequence[str]) -> Label:
        """Return the stem of a family whose subscripts come later."""
        return self._label(self._stem(role, subscripted=True), self._kind(role))

    def capital(self, role: Sequence[str]) -> Label:
        """Return a capital whose small letter is free too, and use up both."""
        used = {name.partition("_")[0].upper() for name in self.taken | self.stems}
        stem = next(name for name in _candidates(role, self.time) if name not in used)
        self.stems |= {stem, stem.lower()}
        return self._label(stem, Label)

    def letters(self, role: Sequence[str], how_many: int) -> list[Label]:
        return self.indexed(role, range(1, how_many + 1))

    def standing(self, role: tuple[str, ...]) -> Label:
        """Return the same letter each time, for an index or for the free letter of a general formula."""
        if role not in self._standing:
            self._standing[role] = self.letter(role)
        return self._standing[role]

    def numbered(self, stem: Label) -> Label:
        """Return the stem with the next subscript that it has not had."""
        number = next(number for number in count(1) if f"{stem.name}_{number}" not in self.stems)
        self.stems.add(f"{stem.name}_{number}")
        return self._label(stem.name, type(stem), number)

    def indexed(self, role: Sequence[str], subscripts: Sequence[object]) -> list[Label]:
        """Return a letter for each subscript. A single letter is written without it."""
        return self.family(role, subscripts) if len(subscripts) > 1 else [self.letter(role) for _ in subscripts]

    def _stem(self, role: Sequence[str], *, subscripted: bool) -> str:
        # Beside the user's sigma_v a plain sigma is clear. Beside their a_1, a plain a or another a_i is not.
        numbered = {name.rstrip("0123456789").rstrip("_") for name in self.taken}
        blocked = self.taken | self.stems | numbered
        if subscripted:
            blocked |= {name.partition("_")[0] for name in self.taken}
        stem = next(name for name in _candidates(role, self.time) if name not in blocked)
        self.stems.add(stem)
        return stem

    @staticmethod
    def _label(stem: str, kind: type[Label], subscript: object = None) -> Label:
        plain = stem.rstrip("'")
        tex = name_tex(plain).strip() + stem[len(plain) :]
        if subscript is None:
            return kind(stem, tex if tex[0] != "\\" else f"{tex} ")
        return kind(f"{stem}_{subscript}", f"{{{tex}}}_{{{subscript}}}" if "_" in tex else f"{tex}_{{{subscript}}}")


def _candidates(role: Sequence[str], time: Time) -> Iterator[str]:
    yield from role
    yield from _SPARE_CAPITALS if role[0][0].isupper() else _SPARE_LETTERS
    # In continuous time a prime would be read as a derivative.
    if not time.is_continuous:
        yield from (name + primes for primes in ("'", "''") for name in role if "_" not in name)
    yield from (f"{role[0]}{number}" for number in count(3))
