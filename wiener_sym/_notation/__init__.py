"""Text to SymPy, and SymPy back to text and LaTeX."""
