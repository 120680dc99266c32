"""Answer checking: a verdict for each answer, and for a wrong one the slip that produces it."""

from wiener_sym._checking.answers import quantities
from wiener_sym._checking.judge import as_text, check
