"""The working of the causal filter and of its error."""
