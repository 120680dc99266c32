"""Exercise files: a model, the parts to solve, and answers to check."""
