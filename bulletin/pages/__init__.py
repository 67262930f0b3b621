"""The observers' pages: public elections, the live board, the result, and how it works."""
