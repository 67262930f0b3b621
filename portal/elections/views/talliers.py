"""Choosing talliers for a draft, and watching them afterwards."""

from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from ace.entries import Designate, Remove
from ace.errors import require
from bulletin import reading
from portal import authority
from portal.accounts.pages import bind
from portal.elections import drafts, joining, progress
from portal.elections.forms.talliers import TallierForm, ThresholdForm
from portal.elections.models import Election
from portal.elections.views.guards import DRAFT, OPENED, ask, done, election_page, tab


@election_page()
def show(request: HttpRequest, election: Election) -> HttpResponse:
    if election.stage != DRAFT:
        return tab(request, election, "talliers", seats=progress.seats(election))
    rows = [(each, joining.link("tallier", each.invitation)) for each in election.talliers.all()]
    active = sum(not tallier.standby for tallier, _ in rows)
    missing = drafts.talliers_to_host(election)
    designated = drafts.designated(election)
    context = {"rows": rows, "active": active, "missing": missing, "designated": designated}
    return tab(request, election, "talliers", **context)


@election_page(DRAFT)
def invite(request: HttpRequest, election: Election) -> HttpResponse:
    form = bind(TallierForm, request, election=election)
    if not form.is_valid():
        return ask(request, election, "invite", "talliers", form=form)
    election.talliers.create(**form.cleaned_data)
    return done(request, election, "talliers", "Now send them their link, by a way that you trust.")


@election_page(DRAFT)
@require_POST
def host(request: HttpRequest, election: Election) -> HttpResponse:
    drafts.host_talliers(election)
    return done(request, election, "talliers", "The portal will run them from the opening on.")


@election_page(DRAFT)
def drop(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    tallier = get_object_or_404(election.talliers, pk=number)
    if request.method != "POST":
        return ask(request, election, "drop_tallier", "talliers", tallier=tallier)
    tallier.delete()
    return done(request, election, "talliers", "The tallier is removed.")


@election_page(DRAFT)
def threshold(request: HttpRequest, election: Election) -> HttpResponse:
    require(election.talliers.filter(standby=False).count() > 1, "talliers", "add talliers first")
    form = bind(ThresholdForm, request, election=election)
    if not form.is_valid():
        return ask(request, election, "threshold", "talliers", form=form)
    election.threshold = form.cleaned_data["threshold"]
    election.save()
    election.talliers.update(designated=Q(pk=form.cleaned_data["designated"]))
    return done(request, election, "talliers", "The threshold is saved.")


@election_page(OPENED)
def remove(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    seat = _active_seat(election, number)
    if request.method != "POST":
        outlook = progress.outlook_without_one(election, reading.status(election.board).election)
        return ask(request, election, "remove_tallier", "talliers", seat=seat, outlook=outlook)
    authority.act(election.board, Remove, number)
    return done(request, election, "overview", "The tallier is removed.")


@election_page(OPENED)
def designate(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    seat = _active_seat(election, number)
    if request.method != "POST":
        return ask(request, election, "designate", "talliers", seat=seat)
    authority.act(election.board, Designate, number)
    return done(request, election, "talliers", "This tallier will now announce the result.")


def _active_seat(election: Election, number: int) -> progress.Seat:
    for seat in progress.seats(election):
        if seat.number == number:
            require(seat.active, "inactive", "the tallier is not active")
            return seat
    raise Http404
