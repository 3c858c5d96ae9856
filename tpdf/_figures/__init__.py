"""What figures are made of, and those that several kinds of case share."""
