"""Reducing DNS snapshots to a table."""
