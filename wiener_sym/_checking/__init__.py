"""Answer checking: a verdict for each answer, and for a wrong one the slip that produces it."""
