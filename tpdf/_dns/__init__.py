"""A small low-Mach DNS, which makes tables. The PDF solver never imports it."""
