"""What the two kinds of time share: roots, their sides, and rational functions whose poles have their sides."""
