"""Support for the tests that drive Chromium."""
