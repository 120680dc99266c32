"""The Wiener problem and its three solutions."""
