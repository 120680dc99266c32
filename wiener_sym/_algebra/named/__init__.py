"""Named constants, and the formulas that need no conditions on the parameters."""
