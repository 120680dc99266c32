"""One formula as boxes: the order of its parts, how each is set, and how wide that is."""
