"""Both pages are the same for every election and every voter: their scripts do the rest."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe


@require_safe
def booth(request: HttpRequest) -> HttpResponse:
    return render(request, "voterclient/booth.html")


@require_safe
def check(request: HttpRequest) -> HttpResponse:
    return render(request, "voterclient/check.html")
