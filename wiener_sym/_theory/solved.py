"""What a result holds: the record of a filter, a factorization or a split."""

from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.split import Split

Solved = Solution | Factorization | Split
