"""The words that only administrators' pages use; `bulletin.pages.wording` has the rest."""

from django.utils.text import capfirst

# A label and a badge for each stage of a draft and each phase of a board.
STATES = {
    "draft": ("Draft", ""),
    "opening": ("Opening", "info"),
    "voting": ("Open", "success"),
    "closed": ("Counting", "info"),
    "frozen": ("Counting", "info"),
    "finished": ("Finished", ""),
    "abandoned": ("No result", "error"),
}


def sentence(detail: str) -> str:
    return f"{capfirst(detail).rstrip('.')}."
