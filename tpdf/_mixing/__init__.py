"""Mixing models, one class to a file."""
