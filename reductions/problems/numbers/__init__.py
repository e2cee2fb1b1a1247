"""Problems on lists of numbers, with their formats and instances."""
