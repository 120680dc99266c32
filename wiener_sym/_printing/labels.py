"""Names such as S_x^+(z), which print as given in text and in LaTeX."""

from __future__ import annotations

import re

import sympy as sp
from sympy.printing.printer import Printer

from wiener_sym._printing.escaping import latex_text
from wiener_sym._records import Region, Strip
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, s, z

GREEK = frozenset(
    """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho sigma tau
    upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell""".split()
)
_WORDS_IN_SUBSCRIPTS = ("min", "opt")
_MOST_PRIMES = 3


class Label(sp.Symbol):
    """Labels are equal by name alone. Only those that release 1.0.0 pickled have ``how``, a general formula."""

    __slots__ = ("how", "tex", "unit")
    tex: str
    how: tuple[str, str] | None
    unit: str

    def __new__(cls, text: str, tex: str, how: tuple[str, str] | None = None, unit: str = "") -> Label:
        label = sp.Symbol.__xnew__(cls, text)
        label.tex, label.how, label.unit = tex, how, unit
        return label

    def _latex(self, printer: Printer) -> str:
        return self.tex

    def at(self, argument: object, tex: str | None = None) -> Label:
        kind = OwnName if isinstance(self, OwnName) else Label
        return kind(f"{self.name}({argument})", f"{self.tex}({tex or argument})")

    def of(self, variable: sp.Symbol) -> Label:
        return self.at(variable.name, sp.latex(variable))

    def as_sequence(self, time: Time) -> Label:
        """Return f(n) for F(z), and f(t) for F(s)."""
        stem = self.name[0].lower() + re.split(r"[^\d']", self.name[1:])[0]
        return Label(stem, name_tex(stem.rstrip("'")) + "'" * stem.count("'")).of(time.instant)

    def marked(self, mark: str) -> Label:
        return Label(f"{self.name}^{mark}", f"{self.tex}^{{{mark}}}")


class ComplexLabel(Label):
    """A letter of a complex problem, which a conjugate does not leave as it is."""

    __slots__ = ()
    is_complex_valued = True


class OwnName(Label):
    """The name of a process. It is not the label of that name which the package has, such as h(n)."""

    __slots__ = ()


class Annulus(sp.Basic):
    """A region of convergence, with the inner and outer radius as its arguments."""

    time = DISCRETE
    # What the edges bound, as a formula, in text and in LaTeX, and the inner edge of the widest region.
    bounded, bounded_text, bounded_tex = sp.Abs(z, evaluate=False), "|z|", "|z|"
    least = sp.S.Zero

    def _sympystr(self, printer: Printer) -> str:
        return f" < {self.bounded_text} < ".join(map(printer._print, self.args))

    def _latex(self, printer: Printer) -> str:
        return f" < {self.bounded_tex} < ".join(map(printer._print, self.args))


class Band(Annulus):
    """A region of convergence in continuous time, with the left and the right edge as its arguments."""

    time = CONTINUOUS
    bounded, bounded_text, bounded_tex = sp.re(s, evaluate=False), "Re(s)", r"\operatorname{Re}(s)"
    least = -sp.oo


def region_formula(region: Region) -> Annulus:
    return (Band if isinstance(region, Strip) else Annulus)(*region)


class Between(sp.Basic):
    """A lower and an upper bound on one quantity, to be written as a chain."""


def name_tex(name: str) -> str:
    """Set sigma_v, w0, lam or d_hat as mathematics. Nothing in a name can act as a command."""
    stem, _, accent = name.rpartition("_")
    if stem and accent in ("hat", "tilde"):
        letter, subscript = re.split(r"(?=\{\}_|(?<!\{\})_|$)", name_tex(stem), maxsplit=1)
        return rf"\{accent}{{{letter}}}{subscript}" if "text" not in letter else rf"\{accent}{{{letter}{subscript}}}"
    stem, _, subscript = name.partition("_")
    if not subscript and (numbered := re.fullmatch(r"(\D+)(\d+)", stem)):
        # The empty group makes w0 read back as w0, and not as the different name w_0.
        return f"{_word_tex(numbered[1])}{{}}_{{{numbered[2]}}}"
    return _word_tex(stem) + (f"_{{{','.join(map(_word_tex, subscript.split('_')))}}}" if subscript else "")


def _word_tex(word: str) -> str:
    if word in GREEK:
        return f"\\{word} "
    if re.fullmatch(r"[A-Za-z]|\d+", word, re.ASCII):
        return word
    if word in _WORDS_IN_SUBSCRIPTS:
        return rf"\mathrm{{{word}}}"
    if re.fullmatch(r"[A-Za-z0-9]+", word):
        return rf"\mathit{{{word}}}"
    return rf"\text{{{latex_text(word)}}}"


def differentiated(name: str, order: int) -> tuple[str, str]:
    """Return the name of a derivative, in text and in LaTeX."""
    tex = name_tex(name)
    if order > _MOST_PRIMES:
        return f"{name}^({order})", f"{{{tex}}}^{{({order})}}"
    primes = "'" * order
    return name + primes, (f"{{{tex}}}" if "_" in name else tex.strip()) + primes


def plain_label(name: str) -> Label:
    return OwnName(name, name_tex(name))


def subscripted(letter: str, *processes: str) -> Label:
    joint = "" if all(len(name) == 1 for name in processes) else ","
    if not processes:
        return Label(letter, letter)
    return Label(
        f"{letter}_{joint.join(processes)}", f"{name_tex(letter).strip()}_{{{joint.join(map(name_tex, processes))}}}"
    )


def with_subscript(label: Label, subscript: str) -> Label:
    """Return c_i for c_1, or for c."""
    return subscripted(label.name.partition("_")[0], subscript)


def mean_label(process: str) -> Label:
    return OwnName(f"E[{process}]", rf"\mathrm{{E}}[{name_tex(process)}]")


_FORMULA_IN_PROSE = re.compile(
    r"(\w+\((?:[nzst]|1/z)\)|\b[knzst] (?:>=|<=|<|>|=) -?\d+|\b1 - [pz]/[pz]\b|\bs - p\b|\b1/[zp]\b|R h = r"
    r"|(?<![\w'])(?:-s|[zstpnkhjRr])(?![\w']))"
)


def prose(sentence: str) -> list[str | Label]:
    """Cut one of our own sentences into pieces, so that the short formulas in it are set as mathematics."""

    def formula(text: str) -> Label:
        name, bracket, rest = text.partition("(")
        with_signs = text.replace(">=", r"\ge").replace("<=", r"\le")
        return Label(text, name_tex(name) + bracket + rest if bracket else with_signs)

    return [formula(part) if place % 2 else part for place, part in enumerate(_FORMULA_IN_PROSE.split(sentence))]
