"""Integer linear models, apart from the problems that fill them and the solver that reads them."""
