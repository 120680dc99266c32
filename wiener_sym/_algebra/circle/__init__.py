"""What discrete time has of its own: factors by the unit circle, ``CircleSided``, and formulas in z."""
