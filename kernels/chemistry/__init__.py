"""Thermodynamics, reaction rates and their integrators."""
