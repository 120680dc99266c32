"""Tokens and objects become a syntax tree, and what could be read in two ways is refused."""
