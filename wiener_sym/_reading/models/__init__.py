"""The readers of equations, of filters and of whole models."""
