"""Verify a folder of students' rules."""
