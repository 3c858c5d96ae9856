"""Diffusion and reaction in mixture-fraction space: steady flamelets and CMC."""
