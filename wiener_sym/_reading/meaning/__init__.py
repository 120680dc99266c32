"""A syntax tree becomes an exact formula in the variables of its kind of time, within the limits on size."""
