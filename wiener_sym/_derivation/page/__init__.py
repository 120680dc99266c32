"""The page that working is written on: its lines, its letters and their values, and its kind of time."""
