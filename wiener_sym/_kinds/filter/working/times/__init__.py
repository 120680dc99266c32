"""What differs between discrete and continuous time in a filter's working, which ``rules.py`` tabulates."""
