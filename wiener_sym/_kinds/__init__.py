"""The kinds of result, a folder for each. Only the plain ``kind.py`` of each is loaded here."""

from wiener_sym._kinds.descent.kind import DESCENT
from wiener_sym._kinds.factor.kind import FACTOR
from wiener_sym._kinds.filter.any_length.kind import ANY_LENGTH
from wiener_sym._kinds.filter.kind import FILTER
from wiener_sym._kinds.predictor.kind import PREDICTOR
from wiener_sym._kinds.process.kind import STATISTICS
from wiener_sym._kinds.split.kind import SPLIT

KINDS = (FILTER, FACTOR, SPLIT, PREDICTOR, STATISTICS, DESCENT, ANY_LENGTH)

# Each value of ``find``, with its kind.
FINDS = {find.name: (kind, find) for kind in KINDS for find in kind.finds}
