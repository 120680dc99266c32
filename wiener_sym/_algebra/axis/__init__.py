"""Roots and rational functions with respect to the imaginary axis: what continuous time needs beside the circle."""
