"""A process, and its statistics as a result."""
