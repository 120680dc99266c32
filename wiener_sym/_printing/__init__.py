"""From SymPy to text, Markdown and LaTeX."""
