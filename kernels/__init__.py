"""Numba kernels: arrays in, arrays out. Private to tpdf; any name here may change."""
