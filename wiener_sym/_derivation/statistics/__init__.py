"""The statistics that follow from a model: spectra, correlations and means."""
