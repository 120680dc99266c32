"""The engine of worked solutions, which knows no kind of result: steps as data, and the working that kinds share."""
