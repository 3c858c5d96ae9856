"""Mechanisms read by Cantera, and their integration across particles."""
