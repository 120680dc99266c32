"""The FIR filter whose count of taps is a letter."""
