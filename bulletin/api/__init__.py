"""Version 1 of the board's JSON API and websocket feed; docs/api.md describes both."""
