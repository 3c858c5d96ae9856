"""Reading a user's tables of a round jet. Every row and column is used, or is named as left out."""
