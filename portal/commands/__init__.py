"""One module per `ace` command; each offers `configure(parser)` and `run(arguments)`."""
