"""How a split is asked for."""

from wiener_sym._results.kind import Command, Find, Keys, Kind, Option

SPLIT = Kind(
    "wiener_sym._kinds.split",
    finds=(Find("split", (Keys(("of",), ("roc",)),)),),
    command=Command(
        place=3,
        purpose="split a transfer function into its causal and anticausal parts",
        examples="""\
  wiener-sym split "z^2/((z - 0.5)(z - 4))" --roc "1/2 < |z| < 4"
  wiener-sym split "1/(1 - a/z)" --assume "|a| > 1" --format json
  wiener-sym split --continuous "1/((s + 2)(s - 1))" --roc "-2 < Re(s) < 1" --steps""",
        formula=("H", "a rational function of z or s"),
        options=(Option("roc", "ROC", "region of convergence (default: the one round |z| = 1, or Re(s) = 0)"),),
    ),
    result="result:CausalSplit",
    question="answers:SplitQuestion",
    plot=None,
)
