"""The low-Mach solver. It knows nothing of jets or boxes."""
