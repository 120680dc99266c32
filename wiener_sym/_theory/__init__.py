"""The mathematics: transforms, splits, factorization and the three filters."""
