"""The format of a table: the mean flow and the mixing frequency on (time, y)."""
