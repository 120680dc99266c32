"""A formula rewritten so that the code which ``lambdify`` prints for it gives the right numbers."""

import sympy as sp
from sympy.printing.printer import Printer

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import is_root_of_letters, may_have_imaginary_roots
from wiener_sym._symbols import k, n, s, z


class _Code(sp.Function):
    """Its argument within a template of Python code."""

    template: str

    def _pythoncode(self, printer: Printer) -> str:
        return self.template.format(printer._print(self.args[0]))

    _numpycode = _cupycode = _jaxcode = _mpmathcode = _pythoncode


class _ComplexRoot(_Code):
    template = "((({}) + 0j)**0.5)"


class _RealPart(_Code):
    template = "({}).real"


def needs_own_code(formula: sp.Basic) -> bool:
    return formula.has(sp.Heaviside, sp.KroneckerDelta) or may_have_imaginary_roots(formula)


def for_code(formula: sp.Expr, may_be_complex: bool = False) -> sp.Expr:
    """Roots are taken as complex. Of a real value, the imaginary part that rounding leaves is dropped."""

    def rewritten(part: sp.Expr) -> sp.Expr:
        if isinstance(part, Constant) or not part.free_symbols or not part.args:
            return part
        if isinstance(part, sp.KroneckerDelta):
            return sp.Piecewise((1, sp.Eq(*part.args, evaluate=False)), (0, True))
        if not (part.is_Add or part.is_Mul or part.is_Pow or isinstance(part, sp.exp)):
            return part.func(*map(for_code, part.args), evaluate=False)
        if is_root_of_letters(part) and part.exp.q == 2:
            return _ComplexRoot(rewritten(part.base)) ** part.exp.p
        return part.func(*map(rewritten, _with_powers_gated(part) if part.is_Mul else part.args))

    code = rewritten(formula)
    is_real = not (may_be_complex or formula.has(z) or _is_in_s(formula)) and (
        code.has(_ComplexRoot) or formula.has(sp.I)
    )
    return _RealPart(code) if is_real else code


def _is_in_s(formula: sp.Expr) -> bool:
    """In a sequence, s is a parameter."""
    return bool(formula.has(s) and not formula.has(n, k))


def _with_powers_gated(product: sp.Mul) -> tuple[sp.Expr, ...]:
    """Where a step is zero the exponents beside it become zero too, so that no power overflows or divides by 0."""
    gate = sp.Mul(*(factor for factor in product.args if isinstance(factor, sp.Heaviside)))
    powers = (power for power in product.atoms(sp.Pow, sp.exp) if power.exp.free_symbols & gate.free_symbols)
    gated = {p: p.func(*p.args[:-1], sp.Mul(p.exp, gate, evaluate=False), evaluate=False) for p in powers}
    return tuple(factor.xreplace(gated) for factor in product.args)
