"""How a Wiener filter is asked for. The command ``solve``, which also takes a file, is in ``_cli``."""

from wiener_sym._results.kind import Find, Keys, Kind

_PROCESSES = ("estimate", "from")
_OF_GIVEN = ("two_sided", "offset")

FILTER = Kind(
    "wiener_sym._kinds.filter",
    finds=(
        # Keys are read in lower case, so R is r.
        Find("fir", (Keys(_PROCESSES, ("taps",)), Keys(("r", "p"), ("power", "taps"), "R and p"))),
        Find("noncausal", (Keys(_PROCESSES, ("exclude",)),)),
        Find("causal", (Keys(_PROCESSES, ("two_sided",)),)),
        Find("zero-forcing", (Keys(_PROCESSES, ("taps",)),), ("discrete",)),
        Find("given", (Keys((*_PROCESSES, "filter"), _OF_GIVEN), Keys(("r", "p", "filter"), ("power",), "R and p"))),
    ),
    command=None,
    result="result:WienerFilter",
    question="answers.question:FilterQuestion",
    checks="checks.attributes:CHECKS",
    route="working.route:ROUTE",
)
