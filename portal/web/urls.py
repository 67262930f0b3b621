"""Routes that every page relies on."""

from django.urls import path
from django.views.i18n import set_language

from portal.web import views

urlpatterns = [
    path("language/", set_language, name="set_language"),
    path("static/SHA256SUMS", views.checksums, name="checksums"),
    path("static/<str:name>", views.asset, name="asset"),
]
