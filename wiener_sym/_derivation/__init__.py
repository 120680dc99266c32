"""Worked solutions and summaries: steps are data, and their wording and checking are kept apart."""
