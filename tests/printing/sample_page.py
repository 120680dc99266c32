"""A document with every kind of block and formula, whether or not a derivation has one."""

import sympy as sp

from wiener_sym._printing.document import Approximately, Display, Document, Heading, Paragraph, Table
from wiener_sym._printing.labels import Annulus, Label, plain_label, prose, subscripted
from wiener_sym._printing.unworked import Factors, Summed, Terms, at
from wiener_sym._symbols import k, z

a, b, i, w0, snr, sigma, gamma = sp.symbols("a b i w0 snr sigma_v Gamma")
h, R, H = plain_label("h").at("n"), subscripted("R", "s", "x").at("k"), plain_label("H").at("z")
half, third = sp.Rational(1, 2), sp.Rational(1, 3)
LONG = Terms(*(sp.Rational(1000 + j, 7919) * a**j / (1 - b**j / z) for j in range(1, 11)))
MATRIX = sp.ImmutableMatrix(8, 8, lambda row, column: (-half) ** abs(row - column))

SAMPLE = Document(
    (
        Heading("Sums, matrices and bars"),
        Paragraph(*prose("The taps h(n) for n >= 0 solve R h = r, and z-transforms have 1/z."), lead="The error"),
        Display(R, (Summed(at(h, i) * at(R, k - i), i, -sp.oo, sp.oo), a ** sp.Abs(k) - sp.Abs(a / b) - 1), 1),
        Display(a, (Terms(1, -Factors(Factors(half), Factors(third))),), 2),
        Display(b, (-sp.conjugate(a) * sp.conjugate(sp.Symbol("p_1")),), joins=True),
        Display(Label("c'", "c'"), (sp.Tuple(-1, -a, sp.I),), joins=True),
        Paragraph("A long sum breaks at its signs, as does ", sp.sqrt(a**2 + third), ".", lead="Long lines"),
        Display(H, (LONG, Approximately(sp.sqrt(2) / 10**9 + sp.I / 3)), 3),
        Display(MATRIX, (sp.ImmutableMatrix([a, -b, third]),), 4),
        Display(plain_label("s_hat").at("n"), (gamma * snr * sp.cos(w0) ** 2 / sp.sqrt(sigma**2 + a / b),), 10),
        Display(Label("ROC", r"\text{ROC}"), (Annulus(half, sp.Integer(4)),)),
        Display(plain_label("H").marked("+").at("z"), (sp.exp(-a) * sp.log(a) / sp.log(10) + 2 * sp.sin(b),)),
        Display(Label("[G(z)]_+", "[G(z)]_+"), (sp.sqrt(126321) * a - 117,)),
        Heading("A table", 3),
        Table((k, "Value", "Side"), ((sp.Integer(0), -half, "inside"), (sp.Integer(-1), a / (1 - z), "outside"))),
    ),
    "Every kind of block",
)
