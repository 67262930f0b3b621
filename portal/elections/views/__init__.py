"""One module for each tab of an election, and one for the pages that need no sign-in."""
