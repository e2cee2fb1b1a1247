"""Where the nodes of each shipped gadget stand, and what they are called in a figure."""
