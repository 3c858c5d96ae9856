"""Tables of a mean flow: their format, and the ways to make one from other people's data."""
