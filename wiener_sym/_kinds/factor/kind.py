"""How a spectral factorization is asked for."""

from wiener_sym._results.kind import Command, Find, Keys, Kind

FACTOR = Kind(
    "wiener_sym._kinds.factor",
    finds=(Find("factor", (Keys(("of",)),)),),
    command=Command(
        place=2,
        purpose="factor a spectrum into its causal and anticausal factors",
        examples="""\
  wiener-sym factor "(5 - 4 cos(w))/(10 - 6 cos(w))" --steps
  wiener-sym factor --continuous "(w^2 + 4)/(w^2 + 1)" --verify""",
        formula=("SPECTRUM", "a rational function of z, s or omega"),
    ),
    result="result:SpectralFactorization",
    question="answers:FactorQuestion",
)
