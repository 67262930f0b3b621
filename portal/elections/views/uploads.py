"""Importing a list: upload, preview, correct, confirm and undo."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from ace.errors import require
from portal.accounts.pages import bind
from portal.elections import registry, uploads
from portal.elections.forms.voters import CorrectionForm, ImportForm, UploadForm
from portal.elections.models import Election, Upload
from portal.elections.progress import Step
from portal.elections.views.guards import DRAFT, OPENED, ask, done, election_page, tab, url

PER_PAGE = 25


@election_page(DRAFT, OPENED)
def receive(request: HttpRequest, election: Election) -> HttpResponse:
    if election.stage == OPENED:
        registry.require_own_codes(election)
    form = bind(UploadForm, request, election=election)
    if not form.is_valid():
        return ask(request, election, "upload", "voters", form=form)
    replaces = form.cleaned_data.get("replaces", False)
    return redirect(uploads.receive(election, *form.content(), replaces=replaces))


@election_page()
def preview(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    upload = get_object_or_404(election.uploads, pk=number)
    if upload.state == Upload.State.IMPORTED:
        return redirect(url(election, "voters"))
    reading = uploads.effect_of(upload) if upload.state == Upload.State.READ else None
    if reading is None:
        step = Step("Voters imported", upload.done, upload.total)
        return tab(request, election, "upload", upload=upload, step=step)
    form = bind(ImportForm, request, upload=upload, reading=reading)
    if form.is_valid():
        require(reading.voters, "roll", "this list would add nobody")
        uploads.confirm(upload)
        return redirect(upload)
    lists = {"voters": reading.voters, "merged": reading.merged, "refused": reading.refused}
    shown = request.GET.get("show", "")
    shown = shown if shown in lists else "refused" if reading.refused else "voters"
    page = Paginator(lists[shown], PER_PAGE).get_page(request.GET.get("page"))
    context = {"upload": upload, "reading": reading, "form": form, "shown": shown, "page": page}
    return tab(request, election, "upload", present=election.voters.count(), **context)


@election_page(DRAFT, OPENED)
def correct(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    upload = get_object_or_404(election.uploads, pk=number)
    require(upload.state == Upload.State.READ, "upload", "this list is not waiting for corrections")
    form = bind(CorrectionForm, request, upload=upload, reading=uploads.reading_of(upload))
    if not form.is_valid():
        return ask(request, election, "columns", "voters", form=form, upload=upload)
    uploads.correct(upload, form.options())
    return redirect(upload)


@election_page(DRAFT, OPENED)
def discard(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    upload = get_object_or_404(election.uploads, pk=number)
    is_preview = upload.state in (Upload.State.READING, Upload.State.READ)
    require(is_preview or election.stage == DRAFT, "phase", "only a draft can undo an import")
    if request.method != "POST":
        return ask(request, election, "undo", "voters", count=upload.voters.count())
    upload.delete()
    message = "The list is discarded." if is_preview else "The import is undone."
    return done(request, election, "voters", message)
