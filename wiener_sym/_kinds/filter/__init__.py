"""The Wiener filters: FIR, noncausal and causal."""
