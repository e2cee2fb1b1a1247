"""File formats: bytes to text, text to instances and results, and back."""
