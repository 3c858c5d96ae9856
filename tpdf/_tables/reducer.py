"""The name under which the first release's manual showed `tpdf.DnsReducer`."""

from tpdf._tables.reduction.reducer import DnsReducer

__all__ = ["DnsReducer"]
