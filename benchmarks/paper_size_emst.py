"""As `paper_size`, with EMST. It takes twice as long, so it can be run apart."""

from functools import partial

from benchmarks import paper_size

measure = partial(paper_size.measure, "emst", 2.5)
