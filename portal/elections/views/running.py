"""The overview, and the steps from opening to the result."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from ace.entries import CloseEarly, Extend
from ace.errors import require
from ace.judge.acts import may_close_early
from bulletin import reading
from bulletin.pages.overview import overview_of
from bulletin.pages.results import ending_of
from bulletin.pages.times import in_words
from bulletin.storage import head_of
from portal import authority
from portal.accounts.pages import bind
from portal.elections import checklist, exports, opening, progress, registry, reminders, times
from portal.elections.chart import turnout_chart
from portal.elections.forms.details import ExtendForm, ReminderForm
from portal.elections.models import Election
from portal.elections.views.guards import DRAFT, OPENED, OPENING, ask, done, election_page, tab


@election_page()
def overview(request: HttpRequest, election: Election) -> HttpResponse:
    if election.stage == DRAFT:
        return tab(request, election, "overview", checklist=checklist.check(election))
    head = head_of(election.board)
    board = head.election
    context = {"board": board, "seats": progress.seats(election)}
    if election.stage == OPENING:
        return tab(request, election, "overview", steps=progress.opening_of(election), **context)
    return tab(
        request,
        election,
        "overview",
        overview=overview_of(head),
        may_close=may_close_early(board),
        post=progress.post_of(election),
        tally=progress.tally_of(election, board),
        chart=turnout_chart(reading.turnout(election.board), election.time_zone),
        **context,
    )


@election_page(DRAFT)
def open_election(request: HttpRequest, election: Election) -> HttpResponse:
    if request.method != "POST":
        return ask(request, election, "open", "overview", checklist=checklist.check(election))
    opening.begin(election)
    return redirect(election)


@election_page(OPENING)
@require_POST
def withdraw(request: HttpRequest, election: Election) -> HttpResponse:
    opening.back_to_draft(election)
    return done(request, election, "overview", "The election is a draft again.")


@election_page(OPENED)
def extend(request: HttpRequest, election: Election) -> HttpResponse:
    require(election.closes, "closing-time", "this election stays open until you close it")
    form = bind(ExtendForm, request, election=election)
    if not form.is_valid():
        return ask(request, election, "extend", "overview", form=form)
    election.closes = form.cleaned_data["closes"]
    authority.act(election.board, Extend, times.seconds(election.closes))
    election.save()
    return done(request, election, "overview", f"Voting now closes on {election.closes_text}.")


@election_page(OPENED)
def close(request: HttpRequest, election: Election) -> HttpResponse:
    if request.method != "POST":
        board = reading.status(election.board).election
        return ask(request, election, "close", "overview", board=board)
    authority.act(election.board, CloseEarly)
    return done(request, election, "overview", "Voting is closed.")


@election_page(OPENED)
def remind(request: HttpRequest, election: Election) -> HttpResponse:
    registry.require_own_codes(election)
    round = reading.status(election.board).election.round
    voters = reminders.recipients(election, reading.voted(election.board))
    form = bind(ReminderForm, request, election=election, count=len(voters))
    if not form.is_valid():
        last = in_words(election.reminded, election.time_zone)
        context = {"count": len(voters), "again": round > election.round_announced, "last": last}
        return ask(request, election, "remind", "overview", form=form, **context)
    reminders.send(election, voters, round)
    return done(request, election, "overview", f"Messages on their way: {len(voters):,}.")


@election_page()
def result(request: HttpRequest, election: Election) -> HttpResponse:
    head = exports.finished_board(election)
    context = {"board": head.election, "overview": overview_of(head), "ending": ending_of(head)}
    return tab(request, election, "result", seats=progress.seats(election), **context)


@election_page()
def result_csv(request: HttpRequest, election: Election) -> HttpResponse:
    return _download("result", exports.as_csv(exports.result_rows(election)))


@election_page()
def voters_csv(request: HttpRequest, election: Election) -> HttpResponse:
    return _download("voters", exports.as_csv(exports.voter_rows(election)))


def _download(name: str, content: bytes) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return HttpResponse(content, content_type="text/csv; charset=utf-8", headers=headers)
