"""The linear predictor."""
