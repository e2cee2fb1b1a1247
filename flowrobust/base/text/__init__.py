"""Text in and out: files, their encodings, CSV, JSON, TeX and tables."""
