"""A small site that shows every component, served by the portal's own middleware."""

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.core.paginator import Paginator
from django.shortcuts import redirect, render
from django.urls import include, path

CROPS = [("apples", "Apples"), ("markup", "<img src=x onerror=alert(1)>")]
FAULTS = {400: BadRequest, 403: PermissionDenied, 500: RuntimeError}


class SampleForm(forms.Form):
    title = forms.CharField(help_text="Voters see it on the ballot.")
    crop = forms.ChoiceField(choices=CROPS, widget=forms.RadioSelect, help_text="Choose one.")
    zone = forms.ChoiceField(choices=[("UTC", "UTC")], required=False)
    seats = forms.IntegerField(required=False)
    closes = forms.Field(required=False, widget=forms.DateTimeInput({"type": "datetime-local"}))
    notes = forms.CharField(required=False, widget=forms.Textarea({"rows": 2}))
    roll = forms.FileField(required=False)
    listed = forms.BooleanField(required=False, help_text="Show it on the front page.")


def gallery(request):
    form = SampleForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        messages.success(request, f"Saved {form.cleaned_data['title']}")
        return redirect("/")
    return render(request, "gallery.html", {"form": form, "page": Paginator(range(9), 3).page(2)})


def fail(request, status):
    raise FAULTS[status]("a detail that must stay private")


urlpatterns = [
    path("", gallery),
    path("fail/<int:status>/", fail),
    path("", include("portal.web.urls")),
]
