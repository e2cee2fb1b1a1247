"""The paper's three studies, for any instance."""
