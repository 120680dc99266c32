"""A filter's response in floats."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.circle.two_sided import in_z
from wiener_sym._algebra.numeric.balls import Floats, evaluate
from wiener_sym._errors import UndecidedError
from wiener_sym._symbols import t
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.transforms.inverse_laplace import without_impulses


def floats_at(solution: Solution, branch: Branch, lags: Sequence[int]) -> Floats:
    """Give h at those lags. With no parameters it comes from balls, since far samples are long exact numbers."""
    if not solution.parameters:
        floats = in_z(branch.H).floats_at(lags)
        return list(map(complex, floats)) if solution.is_complex else floats
    values = list(map(branch.tap, lags))
    return _as_floats(solution, values)


def floats_at_times(solution: Solution, branch: Branch, times: Sequence[sp.Expr]) -> Floats:
    smooth = without_impulses(branch.impulse_response)
    return _as_floats(solution, [smooth.xreplace({t: time}) for time in times])


def _as_floats(solution: Solution, values: list[sp.Expr]) -> Floats:
    if unbound := sp.Tuple(*values).free_symbols:
        names = ", ".join(sorted(map(str, unbound)))
        raise UndecidedError(f"Samples need a value for {names}. Give them with subs() first.")
    return [complex(x) if solution.is_complex else float(sp.re(x)) for x in (evaluate(value, 20) for value in values)]
