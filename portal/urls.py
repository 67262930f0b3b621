"""The portal's routes."""

from django.urls import URLPattern, URLResolver, include, path

urlpatterns: list[URLPattern | URLResolver] = [
    path("", include("bulletin.api.urls")),
    path("", include("bulletin.pages.urls")),
    path("", include("voterclient.urls")),
    path("", include("portal.web.urls")),
    path("", include("portal.elections.urls")),
]
