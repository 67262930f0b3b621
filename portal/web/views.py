"""Serve the assets and their published hashes."""

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from portal.web import assets


@require_safe
def asset(request: HttpRequest, name: str) -> HttpResponse:
    try:
        found = assets.find(name)
    except assets.MissingAsset as error:
        raise Http404 from error
    is_pinned = request.GET.get("v") == found.version
    headers = {
        "Cache-Control": "public, max-age=31536000, immutable" if is_pinned else "no-cache",
        "Content-Type": found.content_type,
        "Vary": "Accept-Encoding",
    }
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return HttpResponse(found.compressed, headers=headers | {"Content-Encoding": "gzip"})
    return HttpResponse(found.body, headers=headers)


@require_safe
def checksums(request: HttpRequest) -> HttpResponse:
    return HttpResponse(assets.checksums(), content_type="text/plain; charset=utf-8")
