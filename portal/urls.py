"""The portal's routes."""

from django.urls import URLPattern, URLResolver, include, path

urlpatterns: list[URLPattern | URLResolver] = [
    path("api/v1/", include("bulletin.api.urls")),
    path("", include("portal.web.urls")),
]
