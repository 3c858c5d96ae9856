"""The command line. Commands import the solver only when they run, so that --help is quick."""
