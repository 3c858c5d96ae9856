"""The standard figures of a result."""
