"""Kernels of the DNS. Fields are flat, with three ghost cells on each side, and x runs fastest."""
