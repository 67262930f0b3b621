"""The board: stores the log, relays envelopes, and serves the API and the observers."""
