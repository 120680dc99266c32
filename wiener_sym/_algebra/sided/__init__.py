"""What the two kinds of time share: roots, and rational functions whose poles have their sides."""
