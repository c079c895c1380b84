"""Builds the Flask application."""

from flask import Flask, Response, jsonify, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from symrel.api.pool import Pool
from symrel.problems.shelf import Shelf

from .api import api_routes
from .pages import page_routes
from .wording import language, wording

MAX_REQUEST_BYTES = 500_000
_POLICY = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'self'"


def create_app(pool: Pool, shelf: Shelf) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.register_blueprint(api_routes(pool), url_prefix="/api/v1")
    app.register_blueprint(page_routes(shelf))
    app.context_processor(lambda: {"lang": language(), "words": wording(language())})

    @app.after_request
    def confine(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = _POLICY
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response

    @app.errorhandler(HTTPException)
    def explain(error: HTTPException) -> ResponseReturnValue:
        if request.path.startswith("/api/"):
            return jsonify(error=error.description), error.code or 500
        return render_template("error.html", cause=error.description), error.code or 500

    return app
