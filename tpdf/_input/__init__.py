"""Reading what users type: case files, units and text tables."""
