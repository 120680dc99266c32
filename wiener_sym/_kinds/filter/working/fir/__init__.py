"""The working of the FIR filter: the Wiener-Hopf equations and their solution by hand."""
