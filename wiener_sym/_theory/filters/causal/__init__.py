"""The causal filter: whitening, prediction and smoothing, on one channel or on several."""
