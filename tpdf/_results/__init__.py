"""Statistics of the particles, result files and their figures."""
