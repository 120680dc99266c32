"""What is known of the parameters, what follows from it, and the formulas that rest on it."""
