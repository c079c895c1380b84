"""Hands a printed sheet over, with the warnings on what it does not print as typed."""

import json

from flask import Response, make_response, render_template, request

from symrel.messages import say

from ..course.sheets import Printout
from .context import download, language


def handed_over(printout: Printout) -> Response:
    """A download cannot show a warning. So a browser first gets a page with it, and a program gets it in a header."""
    warnings = [say(warning, language()) for warning in printout.warnings]
    in_a_browser = request.method == "GET" and "text/html" in request.headers.get("Accept", "")
    if warnings and in_a_browser and "anyway" not in request.args:
        return make_response(render_template("teaching/misprints.html", warnings=warnings))
    response = download(printout.content, printout.name, printout.media_type)
    if warnings:
        response.headers["Symrel-Warnings"] = json.dumps(warnings)
    return response
