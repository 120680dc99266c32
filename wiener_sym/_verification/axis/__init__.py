"""What the checks need in continuous time: transforms in s, and their time functions."""
