"""The split loop, and what keeps it going: ranks, checkpoints and warnings."""
