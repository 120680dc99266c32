"""Holds an answer against one value, by numbers and by proof."""
