"""From sequences to functions of z and back, and the split into causal and anticausal parts."""
