"""Bundled case files, mechanisms and tables. Private to tpdf; refer to them by name."""
