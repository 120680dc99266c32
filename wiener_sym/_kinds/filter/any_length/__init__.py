"""The result for a count of taps that is a letter. It is asked for as an FIR filter or as a predictor is."""
