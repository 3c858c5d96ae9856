"""The mean flow of a round jet: one interface, and the ways to answer it."""
