"""Speed and memory targets, each against a peer measured in the same run."""
