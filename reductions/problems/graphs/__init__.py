"""Problems on graphs, with their instances."""
