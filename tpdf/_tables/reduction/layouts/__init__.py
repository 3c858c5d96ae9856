"""The ways in which DNS codes store snapshots. Each gives pieces, whose arrays are read when sliced."""
