"""The list of voters, and the codes of those on it."""

import uuid

import segno
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from ace.errors import require
from portal.accounts.pages import bind
from portal.elections import checklist, invitations, joining, progress, registry, vault
from portal.elections.forms.details import DeliveryForm
from portal.elections.forms.voters import PrintedForm, ResendForm, SearchForm
from portal.elections.models import Election, Voter
from portal.elections.views.guards import DRAFT, OPENED, ask, done, election_page, tab
from portal.registrar.messages import key_fingerprint

PER_PAGE = 50
LETTERS_AT_ONCE = 200


@election_page()
def show(request: HttpRequest, election: Election) -> HttpResponse:
    search, voters = SearchForm(request.GET), election.voters.order_by("email")
    if election.stage == DRAFT or election.has_registrar:
        del search.fields["status"]
    wanted = search.cleaned_data if search.is_valid() else {}
    if text := wanted.get("search"):
        voters = voters.filter(Q(email__icontains=text) | Q(name__icontains=text))
    if status := wanted.get("status"):
        voters = voters.filter(status=status)
    return tab(
        request,
        election,
        "voters",
        search=search,
        page=Paginator(voters, PER_PAGE).get_page(request.GET.get("page")),
        roll=checklist.roll_figures(election),
        uploads=election.uploads.all(),
        post=progress.post_of(election),
    )


@election_page(DRAFT)
def delivery(request: HttpRequest, election: Election) -> HttpResponse:
    form = bind(DeliveryForm, request, initial={"delivery": election.delivery})
    if not form.is_valid():
        return ask(request, election, "delivery", "overview", form=form)
    election.delivery = form.cleaned_data["delivery"]
    election.save()
    page = "registrar" if election.has_registrar else "overview"
    return done(request, election, page, "Your choice is saved.")


@election_page()
def registrar(request: HttpRequest, election: Election) -> HttpResponse:
    require(election.has_registrar, "registrar", "this election has no separate registrar")
    if request.method == "POST":
        require(election.stage == DRAFT, "phase", "the registrar is fixed once you open")
        election.registrar_invitation, election.registrar_key = uuid.uuid4(), None
        election.save()
        return done(request, election, "registrar", "The earlier invitation no longer works.")
    key = election.registrar_key and key_fingerprint(bytes(election.registrar_key))
    link = joining.link("registrar", election.registrar_invitation)
    return tab(request, election, "registrar", key=key, link=link)


@election_page(DRAFT, OPENED)
def remove(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    voter = get_object_or_404(election.voters, pk=number)
    if election.stage == OPENED:
        registry.require_own_codes(election)
    if request.method != "POST":
        return ask(request, election, "remove_voter", "voters", voter=voter)
    if election.stage == DRAFT:
        voter.delete()
    else:
        registry.strike_off(voter)
    return done(request, election, "voters", f"{voter.email} can no longer vote.")


@election_page(OPENED)
def resend(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    registry.require_own_codes(election)
    voter = get_object_or_404(election.voters, pk=number)
    form = bind(ResendForm, request, voter=voter)
    if not form.is_valid():
        return ask(request, election, "resend", "voters", form=form, voter=voter)
    registry.send_again(voter, **form.cleaned_data)
    next_step = "Their letter is ready to print." if form.cleaned_data["by_letter"] else ""
    return done(request, election, "voters", next_step or "Their code is on its way.")


@election_page(OPENED)
@require_POST
def retry(request: HttpRequest, election: Election) -> HttpResponse:
    invitations.retry_failed(election)
    return done(request, election, "voters", "The portal is trying again.")


@election_page(OPENED)
def letters(request: HttpRequest, election: Election) -> HttpResponse:
    form = bind(PrintedForm, request)
    if form.is_valid():
        count = invitations.mark_printed(election, form.cleaned_data["keys"])
        return done(request, election, "letters", f"Codes printed and forgotten: {count:,}.")
    waiting = election.voters.filter(status__in=invitations.PRINTABLE)
    batch = list(waiting.order_by("name", "email")[:LETTERS_AT_ONCE])
    context = {
        "election": election,
        "letters": [_letter(voter) for voter in batch],
        "waiting": waiting.count(),
        "form": PrintedForm(initial={"keys": " ".join(v.key.hex() for v in batch if v.key)}),
    }
    return render(request, "elections/letters.html", context)


def _letter(voter: Voter) -> tuple[Voter, str, str]:
    link = vault.voting_link(voter)
    # The link is mostly random, so searching for the best mask would gain nothing.
    return voter, link.code, segno.make_qr(str(link), error="m", mask=2).svg_data_uri(omitsize=True)
