"""The public objects. They read the input and wire the layers below together."""
