"""The page that working is written on: its lines, its letters and their values, and its kind of time."""

from wiener_sym._derivation.page.answer import show_answer
from wiener_sym._derivation.page.memory import Topic
from wiener_sym._derivation.page.page import Page, matrix_times, slots
from wiener_sym._derivation.page.values import CannotWork, letters_in
