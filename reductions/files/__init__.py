"""The text formats of the decision problems. They give plain data, which a problem validates."""
