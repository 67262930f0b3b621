"""The voters' pages. What follows the # in their links never reaches the server."""

from django.urls import path

from voterclient import views

urlpatterns = [
    path("vote/", views.booth, name="booth"),
    path("check/", views.check, name="check"),
]
