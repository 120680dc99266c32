"""The working of the filters that do without some lags, or without the future of some channels."""
