"""What ``verify`` tests of a filter."""
