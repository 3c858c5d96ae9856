"""The DNS of a closed, periodic box."""
