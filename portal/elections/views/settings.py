"""The list of elections, and each one's settings, administrators, copies and end."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from ace.errors import require
from portal.accounts.forms import AddressForm
from portal.accounts.models import Administrator
from portal.accounts.pages import admin_page, bind
from portal.accounts.throttle import HOUR, Throttle
from portal.elections import drafts, ending, progress
from portal.elections.forms.details import CopyForm, NewElectionForm, SettingsForm
from portal.elections.models import Election
from portal.elections.views.guards import DRAFT, OVER, ask, done, election_page, tab

APPOINTMENTS = Throttle("appointments", 50, HOUR)


@admin_page
@login_required
def listing(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, Administrator)
    rows = [(each, progress.state_of(each)) for each in request.user.elections.order_by("-pk")]
    return render(request, "elections/list.html", {"rows": rows})


@admin_page
@login_required
def create(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, Administrator)
    form = bind(NewElectionForm, request)
    if not form.is_valid():
        return render(request, "elections/new.html", {"form": form})
    with transaction.atomic():
        election = Election.objects.create(**form.cleaned_data)
        election.administrators.add(request.user)
    return redirect(election)


@election_page()
def show(request: HttpRequest, election: Election) -> HttpResponse:
    return tab(request, election, "settings", administrators=election.administrators.order_by("pk"))


@election_page(DRAFT)
def edit(request: HttpRequest, election: Election) -> HttpResponse:
    form = bind(SettingsForm, request, election=election)
    if not form.is_valid():
        return ask(request, election, "settings", "overview", form=form)
    Election.objects.filter(pk=election.pk).update(**form.cleaned_data)
    return done(request, election, "overview", "The settings are saved.")


@election_page()
def appoint(request: HttpRequest, election: Election) -> HttpResponse:
    form = bind(AddressForm, request)
    if not form.is_valid():
        return ask(request, election, "appoint", "settings", form=form)
    require(APPOINTMENTS.allows(request.user.pk), "rate", "too many invitations; wait a little")
    drafts.appoint(election, form.cleaned_data["email"])
    return done(request, election, "settings", "They are added, and will be told by e-mail.")


@election_page()
def dismiss(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    account = get_object_or_404(election.administrators, pk=number)
    require(account != request.user, "self", "only another administrator can remove you")
    if request.method != "POST":
        return ask(request, election, "dismiss", "settings", account=account)
    election.administrators.remove(account)
    return done(request, election, "settings", f"{account.email} is removed.")


@election_page()
def copy(request: HttpRequest, election: Election) -> HttpResponse:
    form = bind(CopyForm, request, initial={"title": election.title})
    if election.erased:
        del form.fields["voters"]
    if not form.is_valid():
        return ask(request, election, "copy", "settings", form=form)
    data = form.cleaned_data
    made = drafts.copy(election, data["title"], with_voters=data.get("voters", False))
    return done(request, made, "overview", "This is the copy. Check its questions and times.")


@election_page(DRAFT)
def delete(request: HttpRequest, election: Election) -> HttpResponse:
    if request.method != "POST":
        return ask(request, election, "delete", "settings")
    election.delete()
    messages.success(request, "The draft is deleted.")
    return redirect("elections:list")


@election_page(OVER)
def erase(request: HttpRequest, election: Election) -> HttpResponse:
    if request.method != "POST":
        return ask(request, election, "erase", "settings")
    ending.erase(election)
    return done(request, election, "settings", "Names and addresses are erased.")
