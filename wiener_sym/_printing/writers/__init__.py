"""A writer for each format. Each turns a ``Document`` into text."""
