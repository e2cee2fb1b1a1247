"""A second opinion: HiGHS on the textbook model, which shares nothing with the reduced one."""
