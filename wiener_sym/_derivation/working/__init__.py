"""The working of a derivation, a file for each piece of the method. All write on a ``Page``."""
