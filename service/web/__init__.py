"""The pages that the gateway serves. Both are plain clients of the public API."""

import json
from importlib.resources import files

from apiflask import APIBlueprint
from flask import Response, send_from_directory

from schemas.units import QUANTITIES, SUFFIXES

_STATIC = str(files(__name__) / "static")
_SWAGGER_UI = str(files("flask_swagger_ui") / "dist")

blueprint = APIBlueprint("web", __name__, enable_openapi=False)


@blueprint.get("/")
def design_page() -> Response:
    return send_from_directory(_STATIC, "index.html")


@blueprint.get("/docs")
def api_page() -> Response:
    return send_from_directory(_STATIC, "docs.html")


@blueprint.get("/static/units.js")
def units_module() -> Response:
    labels = json.dumps({suffix: QUANTITIES[suffix].label for suffix in SUFFIXES})
    return Response(f"export const UNITS = {labels};\n", mimetype="text/javascript")


@blueprint.get("/static/<name>")
def own_file(name: str) -> Response:
    return send_from_directory(_STATIC, name)


@blueprint.get("/static/swagger-ui/<any('swagger-ui.css', 'swagger-ui-bundle.js'):name>")
def swagger_ui_file(name: str) -> Response:
    return send_from_directory(_SWAGGER_UI, name)
