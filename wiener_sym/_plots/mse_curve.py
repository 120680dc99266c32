"""The curve itself belongs to the filter."""

from wiener_sym._kinds.filter.mse_curve import plot_mse as plot_mse
