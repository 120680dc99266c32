"""Text is respelt on one line and cut into tokens, by the notation of its kind of time."""
