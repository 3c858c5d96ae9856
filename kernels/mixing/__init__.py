"""The inner loops of the mixing models."""
