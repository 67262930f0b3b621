"""The booth, and the same voter in Python."""
