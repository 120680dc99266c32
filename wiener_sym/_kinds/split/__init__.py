"""The split into causal and anticausal parts."""
