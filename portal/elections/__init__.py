"""Running an election: drafts, voter lists, talliers, codes, and the pages for all of it."""
