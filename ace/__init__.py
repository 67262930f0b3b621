"""The ACE protocol: pure functions and data, specified in docs/protocol.md."""
