"""The Wiener problem, its three kinds of best filter, and the error of any filter."""
