"""The kinds of result."""
