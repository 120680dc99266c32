"""Linear systems of correlations: which samples they use, and the ways to solve them."""
