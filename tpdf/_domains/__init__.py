"""The kinds of case. Each says how particles start, move and are replaced."""
