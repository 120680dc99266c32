"""Figures of a ``Subject``, which each kind of result supplies. Matplotlib is imported only when one is drawn."""
