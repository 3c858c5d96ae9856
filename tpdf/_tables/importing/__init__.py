"""Making a table from profiles that are already averaged."""
