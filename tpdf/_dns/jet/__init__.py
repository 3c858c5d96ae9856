"""The DNS of a temporal jet."""
