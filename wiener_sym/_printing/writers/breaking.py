"""Fits a formula to the width of the page, by breaking its lines and by naming the parts that are too wide."""

from dataclasses import replace

from wiener_sym._printing.formulas.glossary import Glossary
from wiener_sym._printing.formulas.layout import Box, Chain, Fraction, Grid, Product, SideBySide, atom, grouped

# A relation or joint, and what follows it on its line.
Line = list[tuple[str, Box]]

# The joint between two equations on one line.
BESIDE = ";"
_SPACE = atom(" ", r"\,")
_STEMS_IN_A_FRACTION = ("N", "D")


class LineBreaker:
    line_width: float
    glossary: Glossary

    def measure(self, box: Box) -> float:
        return box.width

    def length(self, line: Line) -> float:
        return sum(self.measure(box) + 2 + len(joint) + 2 * (joint == BESIDE) for joint, box in line)

    def _pieces(self, box: Box, room: float) -> Line | None:
        """Cut the box at the places where a line may break, if it has any."""
        if isinstance(box, Chain):
            first = Chain(box.children[:1], box.joints[:1]) if box.joints[0] else box.children[0]
            return [("", first), *zip(box.joints[1:], box.children[1:], strict=True)]
        if not isinstance(box, Product):
            return None
        place, widest = max(enumerate(box.children), key=lambda pair: self.measure(pair[1]))
        if self.measure(widest) <= room - 8:
            can_part = len(box.children) > 2 or isinstance(widest, Grid)
            return [("*", grouped(child)) for child in box.children] if can_part else None
        if not isinstance(widest, Chain) or self.measure(box) - self.measure(widest) > room / 3:
            return None
        # The widest factor is a sum, whose bracket runs over several lines.
        pieces = self._pieces(widest, room) or []
        before, after = (
            [grouped(child) for child in side] for side in (box.children[:place], box.children[place + 1 :])
        )
        opening = [part for child in before for part in (Product((child,)), _SPACE)] + [atom("(", r"\Bigl(")]
        closing = [atom(")", r"\Bigr)")] + [part for child in after for part in (_SPACE, Product((child,)))]
        pieces[0] = "", SideBySide((*opening, pieces[0][1]))
        pieces[-1] = pieces[-1][0], SideBySide((pieces[-1][1], *closing))
        return pieces

    def broken(self, sign: str, box: Box, room: float, rounded: bool) -> list[Line]:
        pieces = None if self.measure(box) <= room else self._pieces(box, room)
        if pieces is None:
            return [[(sign, self.shrunk(box, room, rounded=rounded))]]
        pieces[0] = sign, pieces[0][1]
        lines: list[Line] = [[]]
        for joint, piece in pieces:
            fitted = self.shrunk(piece, room - 6, rounded=rounded)
            if lines[-1] and self.length([*lines[-1], (joint, fitted)]) > room - 2:
                lines.append([])
            # A product needs its sign only at the start of a line, or before a number.
            is_implied = lines[-1] and joint == "*" and not piece.text()[0].isdigit()
            lines[-1].append((" " if is_implied else joint, fitted))
        return lines

    def shrunk(self, box: Box, room: float, stem: str = "P", *, rounded: bool = False) -> Box:
        """Replace the widest parts by names until the box fits. The names start with ``stem``."""
        is_sum = isinstance(box, Chain) and len(box.children) > 1 and set(box.joints) <= {"", "+", "-", ","}
        is_long_product = isinstance(box, Product) and stem != "P" and len(box.children) > 2
        if (is_sum or is_long_product) and self.measure(box) > room:
            return self.glossary.name_of_box(box, stem, rounded=rounded)
        if isinstance(box, Grid) and self.measure(box) > room:
            box = replace(box, is_small=True)
        while self.measure(box) > room:
            narrower = self._with_one_part_shrunk(box, room, stem, rounded)
            if narrower is None:
                is_cramped = box.children and room < 0.5 * self.line_width and self.measure(box) - room > 8
                needs_name = isinstance(box, Product) or is_cramped
                return self.glossary.name_of_box(box, stem, rounded=rounded) if needs_name else box
            box = narrower
        return box

    def _with_one_part_shrunk(self, box: Box, room: float, stem: str, rounded: bool) -> Box | None:
        """Shrink the widest part that can be made narrower, if any can."""
        excess = self.measure(box) - room
        for place, child in sorted(enumerate(box.children), key=lambda pair: -self.measure(pair[1])):
            own_stem = _STEMS_IN_A_FRACTION[place] if isinstance(box, Fraction) else stem
            if isinstance(box, Grid) and self.measure(child) > 7:
                smaller = self.glossary.name_of_box(child, own_stem, rounded=rounded)
            else:
                smaller = self.shrunk(child, max(self.measure(child) - excess, 12), own_stem, rounded=rounded)
            if self.measure(smaller) < self.measure(child):
                return box.with_child(place, smaller)
        return None
