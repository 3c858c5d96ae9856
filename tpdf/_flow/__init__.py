"""The mean flow of a jet: a table, or the k-ε closure."""
