"""The best filters on infinite sets of lags that are neither all the lags nor the causal ones."""
