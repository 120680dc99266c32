"""A formula as a tree of boxes, which can be written as text or as LaTeX and measured."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cached_property

from wiener_sym._printing.formulas.measuring import width_of

# Longer integers lose their middle digits on a page. Text keeps them whole.
_MAX_DIGITS_ON_PAGE = 48
_WORDS, _ENDS_IN_WORD = (r"\mathit", r"\text"), re.compile(r"\\(?:mathit|text)\{[^{}]*\}$")


@dataclass(frozen=True)
class Box:
    children: tuple[Box, ...]

    @cached_property
    def variable(self) -> str:
        """The variable that the formula depends on, and else empty."""
        return next((child.variable for child in self.children if child.variable), "")

    @cached_property
    def has_fraction(self) -> bool:
        return isinstance(self, Fraction) or any(child.has_fraction for child in self.children)

    def text(self) -> str:
        raise NotImplementedError

    def tex(self, *, whole: bool = False) -> str:
        """``whole`` keeps every digit of a long integer."""
        raise NotImplementedError

    @cached_property
    def width(self) -> float:
        """The width on the page, in widths of a digit."""
        return width_of(self.tex())

    def with_child(self, place: int, child: Box) -> Box:
        return replace(self, children=(*self.children[:place], child, *self.children[place + 1 :]))


@dataclass(frozen=True)
class Atom(Box):
    plain: str
    latex: str
    variable: str = ""

    def text(self) -> str:
        return self.plain

    def tex(self, *, whole: bool = False) -> str:
        if whole or not self.plain.isdigit() or len(self.plain) <= _MAX_DIGITS_ON_PAGE:
            return self.latex
        return rf"\underbrace{{{self.plain[:6]}\ldots {self.plain[-6:]}}}_{{{len(self.plain)}\text{{ digits}}}}"


def atom(text: str, latex: str | None = None, depends_on: str = "") -> Atom:
    return Atom((), text, text if latex is None else latex, depends_on)


ELLIPSIS = atom("...", r"\cdots")


@dataclass(frozen=True)
class Chain(Box):
    """Items with a sign, comma or relation before each, where a line may break. The first joint may be empty."""

    joints: tuple[str, ...]

    def text(self) -> str:
        joints = [self.joints[0], *(", " if joint == "," else f" {joint} " for joint in self.joints[1:])]
        items = (child.children[0] if isinstance(child, Kept) else child for child in self.children)
        return "".join(joint + item.text() for joint, item in zip(joints, items, strict=True))

    def tex(self, *, whole: bool = False) -> str:
        if len(self.children) == 1:
            return self.joints[0] + self.children[0].tex(whole=whole)
        pairs = zip(self.joints, self.children, strict=True)
        parts = (f"{JOINT_TEX.get(joint, joint)} {child.tex(whole=whole)}".strip() for joint, child in pairs)
        return re.sub(r"^- ", "-", " ".join(parts).replace(" , ", ", "))


JOINT_TEX = {",": ",", "<=": r"\le", ">=": r"\ge", "!=": r"\ne", "*": r"\times"}


@dataclass(frozen=True)
class Wrapped(Box):
    """One child between an opening and a closing: brackets, bars, a root or a function."""

    plain: tuple[str, str]
    latex: tuple[str, str]

    def text(self) -> str:
        return self.children[0].text().join(self.plain)

    def tex(self, *, whole: bool = False) -> str:
        content = (in_a_sentence(self.children[0]) if self.latex[0] == "e^{" else self.children[0]).tex(whole=whole)
        opening, closing = self.latex
        if not any(tall in content for tall in (r"\frac", r"\sum", r"\int", r"\left")):
            opening, closing = opening.replace(r"\left", ""), closing.replace(r"\right", "")
        return f"{opening}{content}{closing}"


class Kept(Box):
    """A fraction that is put into a formula as one value."""

    def text(self) -> str:
        return f"({self.children[0].text()})"

    def tex(self, *, whole: bool = False) -> str:
        inner = self.children[0]
        return inner.tex(whole=whole).replace(r"\frac", r"\tfrac") if _is_simple(inner) else inner.tex(whole=whole)


def bracketed(box: Box, name: str = "", latex: str = "", brackets: str = "()") -> Wrapped:
    opening, closing = brackets[0], brackets[1]
    return Wrapped((box,), (name + opening, closing), (rf"{latex}\left{opening}", rf"\right{closing}"))


class Product(Box):
    def text(self) -> str:
        parts = [f"({c.text()})" if isinstance(c, Fraction | Chain) else c.text() for c in self.children]
        return "".join(parts[:1] + [f" * {part}" if part[0].isdigit() else f" {part}" for part in parts[1:]])

    def tex(self, *, whole: bool = False) -> str:
        tex, *others = (grouped(child).tex(whole=whole) for child in self.children)
        for part in others:
            needs_dot = part[0].isdigit() or part.startswith((r"\frac", r"\tfrac", r"\under"))
            # A name of several letters would run into its neighbour.
            needs_space = part.startswith(_WORDS) or _ENDS_IN_WORD.search(tex)
            tex += rf" \cdot {part}" if needs_dot else rf"\, {part}" if needs_space else f" {part}"
        return tex


def grouped(box: Box) -> Box:
    return bracketed(box) if isinstance(box, Chain) else box


class SideBySide(Box):
    """Boxes side by side as they are: the pieces of a bracket that runs over several lines."""

    def text(self) -> str:
        return "".join(child.text() for child in self.children)

    def tex(self, *, whole: bool = False) -> str:
        return " ".join(child.tex(whole=whole) for child in self.children)


class Fraction(Box):
    def text(self) -> str:
        top, bottom = self.children
        above = f"({top.text()})" if isinstance(top, Chain | Fraction) else top.text()
        return f"{above}/" + (f"({bottom.text()})" if isinstance(bottom, Chain | Fraction | Product) else bottom.text())

    def tex(self, *, whole: bool = False) -> str:
        top, bottom = self.children
        above, below = (_flat(part, whole).replace(r"\left(", "(").replace(r"\right)", ")") for part in (top, bottom))
        return rf"\frac{{{above}}}{{{below}}}"


class Slashed(Fraction):
    """A fraction within a sentence, where a stacked one would be too small to read."""

    def tex(self, *, whole: bool = False) -> str:
        top, bottom = self.children
        above = bracketed(top) if isinstance(top, Chain | Fraction) and len(top.children) > 1 else top
        below = bracketed(bottom) if isinstance(bottom, Chain | Fraction | Product) else bottom
        return f"{above.tex(whole=whole)}/{below.tex(whole=whole)}"


def in_a_sentence(box: Box, *, keeps_numbers: bool = False) -> Box:
    """Return the formula with its fractions on one line. If it ``keeps_numbers``, one such as 1/3 stays stacked."""
    is_number = isinstance(box, Fraction) and all(part.text().isdigit() for part in box.children)
    if not box.has_fraction or (keeps_numbers and is_number):
        return box
    keeps_numbers &= not isinstance(box, Fraction)
    children = tuple(in_a_sentence(child, keeps_numbers=keeps_numbers) for child in box.children)
    if isinstance(box, Kept):
        return children[0]
    if isinstance(box, Product):
        return Product(tuple(bracketed(child) if isinstance(child, Slashed) else child for child in children))
    return Slashed(children) if isinstance(box, Fraction) else replace(box, children=children)


def _is_simple(box: Box) -> bool:
    return isinstance(box, Fraction) and all(isinstance(c, Atom) and c.width < 8 for c in box.children)


def _flat(box: Box, whole: bool) -> str:
    """Write a part of a fraction, where most stacked fractions would be too small to read."""
    return in_a_sentence(box, keeps_numbers=isinstance(box, Chain | Product) and len(box.children) > 1).tex(whole=whole)


class Power(Box):
    def _base(self) -> Box:
        base = self.children[0]
        if isinstance(base, Kept):
            return bracketed(base.children[0])
        return bracketed(base) if self._needs_brackets(base) else base

    def _needs_brackets(self, base: Box) -> bool:
        if isinstance(base, Wrapped):
            opening, closing = base.plain
            return not closing or opening in ("sqrt(", "exp(")
        if not isinstance(base, Atom):
            return not isinstance(base, Conjugate)
        if base.plain.isdigit() or not base.plain[0].isdigit():
            # The square of a parameter RC would read as R times the square of C.
            return base.latex == rf"\mathit{{{base.plain}}}"
        # A plain decimal goes without them under a whole power.
        return not (re.fullmatch(r"[\d.]+", base.plain) and self.children[1].text().isdigit())

    def text(self) -> str:
        exponent = self.children[1]
        core = exponent.children[0] if isinstance(exponent, Chain) and len(exponent.children) == 1 else exponent
        bare = isinstance(core, Atom) or (isinstance(core, Wrapped) and core.plain[0] == "|")
        return f"{self._base().text()}^" + (exponent.text() if bare else f"({exponent.text()})")

    def tex(self, *, whole: bool = False) -> str:
        base = self._base().tex(whole=whole)
        if base.startswith((r"\sin", r"\cos")) and (power := self.children[1].text()).isdigit():
            return re.sub(r"^\\[a-z]+", lambda name: f"{name[0]}^{{{power}}}", base)
        if isinstance(self.children[0], Conjugate):
            base = bracketed(self.children[0]).tex(whole=whole)
        base = f"{{{base}}}" if isinstance(self.children[0], Atom) and ("^" in base or "'" in base) else base
        return f"{base}^{{{in_a_sentence(self.children[1]).tex(whole=whole)}}}"


class Conjugate(Box):
    """A star where it is typeset. In plain text a star would read as a product."""

    @property
    def _starred(self) -> Power:
        # GitHub's Markdown takes a pair of * for emphasis, even in mathematics.
        return Power((self.children[0], atom("*", r"\ast")))

    def text(self) -> str:
        return f"conj({self.children[0].text()})"

    def tex(self, *, whole: bool = False) -> str:
        return self._starred.tex(whole=whole)


@dataclass(frozen=True)
class Grid(Box):
    """A matrix, row after row."""

    columns: int
    is_small: bool = False

    def rows(self) -> list[tuple[Box, ...]]:
        return [self.children[i : i + self.columns] for i in range(0, len(self.children), self.columns)]

    def text(self) -> str:
        return "[" + "; ".join(", ".join(cell.text() for cell in row) for row in self.rows()) + "]"

    def tex(self, *, whole: bool = False) -> str:
        body = r" \\[4pt] ".join(" & ".join(cell.tex(whole=whole) for cell in row) for row in self.rows())
        if self.is_small:
            return rf"\left[\begin{{smallmatrix}} {body} \end{{smallmatrix}}\right]"
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"
