"""The ballot's questions, and its preview."""

import msgspec
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.views.decorators.http import require_POST

from ace import limits
from ace.errors import require
from bulletin.pages.wording import REVEALS, rule_of
from portal.accounts.pages import bind
from portal.elections import drafts
from portal.elections.forms.questions import QuestionForm
from portal.elections.models import Election
from portal.elections.views.guards import DRAFT, ask, done, election_page, tab, url


@election_page()
def show(request: HttpRequest, election: Election) -> HttpResponse:
    rows = [
        (question.pk, content, rule_of(content), REVEALS[content.reveal])
        for question, content in zip(
            election.questions.all(), drafts.ballot(election), strict=False
        )
    ]
    return tab(request, election, "questions", rows=rows)


@election_page(DRAFT)
def add(request: HttpRequest, election: Election) -> HttpResponse:
    detail = f"a ballot has at most {limits.QUESTIONS} questions"
    require(election.questions.count() < limits.QUESTIONS, "limit", detail)
    form = bind(QuestionForm, request, question=None)
    if not form.is_valid():
        return ask(request, election, "question", "questions", form=form)
    drafts.add_question(election, form.question)
    return done(request, election, "questions", "The question is added.")


@election_page(DRAFT)
def edit(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    question = get_object_or_404(election.questions, pk=number)
    form = bind(QuestionForm, request, question=question.content)
    if not form.is_valid():
        return ask(request, election, "question", "questions", form=form)
    election.questions.filter(pk=number).update(data=msgspec.to_builtins(form.question))
    return done(request, election, "questions", "The question is saved.")


@election_page(DRAFT)
@require_POST
def move_up(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    drafts.move_up(get_object_or_404(election.questions, pk=number))
    return redirect(url(election, "questions"))


@election_page(DRAFT)
def delete(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    question = get_object_or_404(election.questions, pk=number)
    if request.method != "POST":
        return ask(request, election, "delete_question", "questions", question=question.content)
    question.delete()
    return done(request, election, "questions", "The question is deleted.")


@election_page()
def preview(request: HttpRequest, election: Election) -> HttpResponse:
    questions = msgspec.to_builtins(drafts.ballot(election))
    require(questions, "question", "there is nothing to preview until you add a question")
    shown = {"title": election.title, "description": election.description, "questions": questions}
    # Unlike the pages around it, the ballot is in the reader's own language.
    translation.activate(translation.get_language_from_request(request))
    context = {"preview": shown, "back_url": url(election, "questions")}
    return render(request, "voterclient/preview.html", context)
