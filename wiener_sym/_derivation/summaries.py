"""What a process, a problem or a result shows when it is printed."""

from collections.abc import Iterator, Sequence, Set

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import two_sided_expr
from wiener_sym._algebra.circle.two_sided import degree_of
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._derivation import alphabet, labels
from wiener_sym._derivation.labels import Names, process_at, tap_label, words
from wiener_sym._derivation.lettering import Lettering, Role
from wiener_sym._printing.document import (
    Approximately,
    Aside,
    Block,
    Display,
    Document,
    Heading,
    Inline,
    Paragraph,
    Table,
)
from wiener_sym._printing.labels import Annulus, Between, Label, subscripted
from wiener_sym._printing.notation import Summed, factors
from wiener_sym._printing.number_style import NumberStyle
from wiener_sym._printing.page_typesetting import can_be_shown
from wiener_sym._records import Roc
from wiener_sym._symbols import n, z
from wiener_sym._theory.filters.causal import SymbolicSmoother
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import Solved
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.split import Split

# Past this order, h(n) as a sum over the poles is pages long, and its first samples say more.
MAX_POLES_SHOWN = 8
MAX_TAPS_SHOWN = 12
_MAX_ROWS, _FIRST_ROWS, _LAST_ROWS = 128, 24, 4
_LONGEST_REPEATED = 18
_WHERE_EXACT = "Some exact values are too long to print. They are in the result's attributes, and in --format json."

_Line = tuple[sp.Basic, sp.Basic, Role | None]


def parameter_blocks(parameters: Set[sp.Symbol], relations: Sequence[sp.Rel], longest: int = 120) -> list[Block]:
    """The letters that were taken as parameters, so that a misread one shows, and the conditions on them."""
    letters = [piece for symbol in sorted(parameters, key=str) for piece in (", ", symbol)]
    pieces: list[Inline] = ["Parameters: ", *letters[1:], ". " if relations else "."] if letters else []
    shown = [relation for relation in relations if _can_be_read(relation, longest)]
    pieces += _conditions(shown)
    if hidden := len(relations) - len(shown):
        count = "One further condition is" if hidden == 1 else f"{hidden} further conditions are"
        pieces.append(f" {count} too long to print: the result's conditions attribute has them all.")
    return [Paragraph(*pieces)] if pieces else []


def _can_be_read(relation: sp.Rel, longest: int) -> bool:
    """An excluded value says nothing once it is rounded."""
    sides = [side.xreplace({each: each.rows[0][0] for each in side.atoms(Guarded)}) for side in relation.args]
    if sum(map(size, sides)) >= longest:
        return False
    is_excluded = isinstance(relation, sp.Ne) and not any(side.has(Constant) for side in sides)
    return not is_excluded or all(can_be_shown(side, NumberStyle()) for side in sides)


def _conditions(relations: Sequence[sp.Rel]) -> list[Inline]:
    pieces: list[Inline] = []
    for relation in relations:
        previous = pieces[-1] if pieces else None
        if isinstance(previous, sp.Gt | sp.Ge) and isinstance(relation, sp.Lt | sp.Le) and previous.lhs == relation.lhs:
            pieces[-1] = Between(previous, relation)
            continue
        pieces.append(", " if pieces else "Conditions: ")
        pieces += [relation.rhs, " is an integer"] if isinstance(relation, sp.Eq) else [relation]
    return [*pieces, "."] if pieces else []


def statistic(letter_s: Label, letter_r: Label, correlation: Correlation, conditions: Conditions) -> Display:
    """As a spectrum if it has one, and else as a correlation."""
    if correlation.table is not None:
        values = sp.Tuple(*(written(value, conditions) for value in correlation.table))
        return Display.of(letter_r.at("0, 1, ...", r"0, 1, \ldots"), values)
    if correlation.is_rational:
        return Display.of(letter_s.at("z"), correlation.spectrum_expr(conditions))
    return Display.of(letter_r.at("k"), correlation.expr(conditions.copy()))


def process_summary(
    name: str | None, own: Correlation, conditions: Conditions, model_zeros: Sequence[Poly]
) -> Document:
    names = [name] if name else []
    blocks: list[Block] = [NumberStyle.of(conditions), Paragraph(f"Process {name}" if name else "Process")]
    if own.is_rational:
        blocks.append(Display.of(subscripted("S", *names).at("z"), own.spectrum_expr(conditions, model_zeros)))
    conditions = conditions.copy()
    if sum(factor.degree * power for factor, power in own.rational.poles) <= 4:
        blocks.append(Display.of(subscripted("R", *names).at("k"), own.expr(conditions)))
        own.exclude_failures(conditions)
    return Document((*blocks, *parameter_blocks(own.parameters, conditions.stated())))


def statistics_blocks(problem: Problem) -> Iterator[Display]:
    names, conditions = Names.of(problem), problem.conditions
    yield statistic(names.observed("S"), names.observed("R"), problem.observed, conditions)
    yield statistic(names.cross("S"), names.cross("R"), problem.cross, conditions)
    if problem.desired is not None and problem.power_only:
        yield Display.of(names.desired("R").at(0), written(problem.desired.at_zero(conditions), conditions))
    elif problem.desired is not None:
        yield statistic(names.desired("S"), names.desired("R"), problem.desired, conditions)


def task(problem: Problem) -> Paragraph:
    desired, observed = map(process_at, (problem.desired_name, problem.observed_name))
    return Paragraph("Estimate ", desired, " from ", observed, " with the least mean-square error (MSE).")


def problem_summary(problem: Problem) -> Document:
    model = [Display.of(*line) for line in problem.model]
    parameters = parameter_blocks(problem.parameters, problem.conditions.stated())
    return Document(
        (NumberStyle.of(problem.conditions), task(problem), *model, *statistics_blocks(problem), *parameters)
    )


def transform_summary(expr: sp.Expr, roc: Roc, conditions: Sequence[sp.Rel]) -> Document:
    displays = Display.of(Label("X(z)", "X(z)"), expr), Display.of(labels.ROC, Annulus(*roc))
    return Document((*displays, *parameter_blocks(expr.free_symbols - {z}, conditions)))


def result_summary(solved: Solved, lettering: Lettering | None = None) -> Document:
    """Results that share a document share its ``lettering``."""
    lettering = lettering or Lettering(map(str, solved.parameters))
    if isinstance(solved, Solution):
        lines = list(_filter_lines(solved))
    else:
        lines = list(_factor_lines(solved) if isinstance(solved, Factorization) else _split_lines(solved))
    blocks = lettering.section(lines, solved.conditions, solved.parameters)
    if isinstance(solved, FirSolution) and len(solved.lags) > MAX_TAPS_SHOWN:
        blocks += _table_of_taps(solved)
    parameters = parameter_blocks(solved.parameters, solved.conditions.stated())
    heading = Heading(title_of(solved), fresh_names=True)
    return Document((heading, NumberStyle.of(solved.conditions), *blocks, *parameters, Aside(_WHERE_EXACT)))


def _table_of_taps(solved: FirSolution) -> list[Block]:
    pairs = zip(solved.lags, solved.taps, strict=True)
    rows: list[tuple[Inline, Inline]] = [(str(lag), Approximately(tap)) for lag, tap in pairs]
    if len(rows) <= _MAX_ROWS:
        return [Table(("n", "h(n)"), tuple(rows))]
    table = Table(("n", "h(n)"), (*rows[:_FIRST_ROWS], ("...", "..."), *rows[-_LAST_ROWS:]))
    return [table, Paragraph(f"All {len(rows):,} taps are in the result's samples(), and in --format json.")]


def title_of(solved: Solved) -> str:
    if isinstance(solved, FirSolution):
        count = len(solved.lags)
        return f"FIR Wiener filter with {count} tap{'s' * (count > 1)}"
    if isinstance(solved, Solution):
        return f"{solved.kind.capitalize()} Wiener filter"
    return "Spectral factorization" if isinstance(solved, Factorization) else "Causal and anticausal parts"


def has_short_sequence(solved: Solution | Split) -> bool:
    return max(map(degree_of, (solved.H.causal_poles, solved.H.anticausal_poles))) <= MAX_POLES_SHOWN


def first_order_form(solution: Solution) -> sp.Expr | None:
    """A noncausal H(z) with its poles showing, if they come from quadratics that the plain form leaves whole."""
    poles = solution.H.denominators
    hidden = any(factor.parent != factor.poly for factor in poles)
    if not hidden or any(factor.poly.degree > 1 for factor in poles):
        return None
    return z**solution.problem.cross.horizon * two_sided_expr(solution.H, solution.solved_under)


def _filter_lines(solution: Solution) -> Iterator[_Line]:
    is_noncausal, is_fir = solution.kind == "noncausal", isinstance(solution, FirSolution)
    factored = first_order_form(solution) if is_noncausal else None
    if isinstance(solution, FirSolution) and len(solution.lags) > _MAX_ROWS:
        ends = map(sp.Integer, (solution.lags[0], solution.lags[-1]))
        yield labels.TRANSFER, Summed(factors(labels.RESPONSE, z**-n), n, *ends), None
    elif not isinstance(solution, SymbolicSmoother):
        yield labels.TRANSFER, solution.transfer if factored is None else factored, ("h",) if is_fir else alphabet.GAIN
    if not has_short_sequence(solution):
        yield from ((tap_label(lag), solution.tap(lag), None) for lag in range(3))
    elif len(getattr(solution, "lags", ())) <= MAX_TAPS_SHOWN:
        yield labels.RESPONSE, solution.impulse_response, alphabet.RESIDUE
    if is_noncausal:
        yield labels.ROC, Annulus(*solution.roc), None
    if solution.problem.desired is not None:
        yield labels.MSE, solution.mse, None
        is_long = solution.parameters and size(solution.mse) > _LONGEST_REPEATED
        yield labels.REDUCTION, solution.reduction_db.xreplace({solution.mse: labels.MSE} if is_long else {}), None


def _factor_lines(factor: Factorization) -> Iterator[_Line]:
    spectrum = subscripted("S", *([factor.name] if factor.name else []))
    yield spectrum.at("z"), factor.spectrum, None
    yield spectrum.marked("+").at("z"), factor.plus, alphabet.DEVIATION
    yield spectrum.marked("-").at("z"), factor.minus, None
    yield labels.VARIANCE, factor.innovation_variance, None
    yield words("zeros"), sp.Tuple(*factor.zeros), None
    yield words("poles"), sp.Tuple(*factor.poles), None


def _split_lines(split: Split) -> Iterator[_Line]:
    yield labels.TRANSFER, split.expr, None
    yield labels.ROC, Annulus(*split.roc), None
    yield labels.CAUSAL_PART, split.causal, alphabet.RESIDUE
    yield labels.ANTICAUSAL_PART, split.anticausal, alphabet.RESIDUE
    if has_short_sequence(split):
        yield labels.RESPONSE, split.sequence, alphabet.RESIDUE
