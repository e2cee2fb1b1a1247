"""Instances and results, validated when they are made."""
