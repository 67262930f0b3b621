"""The two checks of a second device."""

from ace import inspection
from ace.codes import ballot_code
from ace.errors import require
from ace.links import AuditLink, CheckLink
from voterclient.board import Board


def check_audit(board: Board, link: AuditLink) -> str:
    """Return the ballot code, if the tested ballot on the board holds the link's choices."""
    view = board.attempt(link.voter, link.attempt)
    is_asked_for = (view.voter, view.attempt) == (link.voter, link.attempt)
    require(is_asked_for, "audit", "the portal answered with another ballot")
    return ballot_code(inspection.check_audit(board.charter, view, link.votes, link.randomness))


def check_counted(board: Board, link: CheckLink) -> str | None:
    """Return the code of the voter's counted ballot, if there is one."""
    view = board.voter(link.voter).latest
    if view is None or view.stage != "counted" or view.seal is None:
        return None
    require(view.voter == link.voter, "counted", "the portal answered with another voter's ballot")
    return ballot_code(inspection.check_counted(board.charter, view))
