"""It has no value of ``find``: the filter and the predictor give it for a count that is a letter."""

from wiener_sym._results.kind import Kind

ANY_LENGTH = Kind(
    "wiener_sym._kinds.filter.any_length",
    finds=(),
    command=None,
    result="result:AnyLengthFilter",
    question="answers:AnyLengthQuestion",
    solve="result:any_length_filter",
    plot="result:refuse_plot",
)
