"""Problems on formulas, with their formats and instances."""
