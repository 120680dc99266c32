"""How answers for a filter are read, and the slips that lead to wrong ones."""
