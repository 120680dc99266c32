"""What continuous time has of its own: the sides of roots, partial fractions in s, ``AxisSided``, and formulas in s."""
