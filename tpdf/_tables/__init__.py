"""Lookup tables of the mean flow: their format, and the ways to make one."""
