"""The readers of scalars, formulas, lists, statistics, assumptions and regions of convergence."""
