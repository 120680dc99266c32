"""The formula reader: text, numbers and SymPy expressions in, exact expressions out.

Text goes through ``characters``, ``tokens`` and ``parser`` to a tree, and other values through ``objects``.
``variables`` decides which letter is the variable, and ``evaluation`` builds the expression within the
limits. The kind of time travels with the text, in its ``SourceText``.
No text is ever evaluated as Python. docs/formulas.md lists the spellings.
"""

from wiener_sym._reading.meaning.formula import Formula, PrintedDecimal, Recursion, Statistic
from wiener_sym._reading.meaning.impulses import linear_parts
from wiener_sym._reading.meaning.phrases import Text, tokenized
from wiener_sym._reading.models.equations import read_combination, solve_equation
from wiener_sym._reading.models.filters import read_transfer
from wiener_sym._reading.models.lines import declares_complex_noise, read_model
from wiener_sym._reading.models.signals import is_equation
from wiener_sym._reading.products import products_in
from wiener_sym._reading.syntax.labels import LeftSide
from wiener_sym._reading.text.other_time import WAY_IN
from wiener_sym._reading.text.source import shortened
from wiener_sym._reading.text.vocabulary import FUNCTIONS, LAG_LETTERS, TIME_LETTERS, word_set
from wiener_sym._reading.values.assumptions import read_assumptions, read_roc, region_of
from wiener_sym._reading.values.indices import indexed_items
from wiener_sym._reading.values.lists import channel_items, in_order_of, labelled_items, listed_items, matrix_rows
from wiener_sym._reading.values.readers import (
    Lags,
    from_lag_zero,
    has_only_hertz,
    in_a_row,
    is_constant,
    is_list_of_lags,
    parameter_name,
    read_indexed,
    read_lags,
    read_list,
    read_rational,
    read_scalar,
    read_sequence,
    read_shift,
    read_statistic,
    read_variance,
    symmetric_sequence,
)
from wiener_sym._reading.written_answers import by_time_of_data, claims_in, spelt_out, with_definitions_in_place
