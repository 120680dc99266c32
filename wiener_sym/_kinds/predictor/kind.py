"""How a linear predictor is asked for."""

from wiener_sym._results.kind import Command, Find, Keys, Kind, Option

PREDICTOR = Kind(
    "wiener_sym._kinds.predictor",
    finds=(Find("predictor", (Keys(("of", "order")),), ("discrete",)),),
    command=Command(
        place=1,
        purpose="find the linear predictor, by the Levinson-Durbin recursion",
        examples="""\
  wiener-sym predictor "[2, -1, -1/4, 1/8]" --order 3 --steps
  wiener-sym predictor "a^|k| + delta(k)" --order 2""",
        formula=("AUTOCORRELATION", "a formula, or a list whose later lags are unknown"),
        options=(Option("order", "P", "a number, or a letter such as N (default for a list: as high as it allows)"),),
        in_other_time=(
            "predictor belongs to discrete time. To predict in continuous time, use solve, as in: "
            'solve --continuous --signal "exp(-|tau|)" --predict T'
        ),
    ),
    result="result:LinearPredictor",
    question="answers:PredictorQuestion",
)
