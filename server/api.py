"""The JSON routes."""

import json
from typing import Any

from flask import Blueprint, jsonify, request
from flask.typing import ResponseReturnValue

from symrel.api.pool import Pool


def _body() -> Any:
    """Decimals stay text, so that 0.1 is exactly a tenth. The worker refuses what is not an object."""
    try:
        return json.loads(request.get_data(), parse_float=str)
    except (ValueError, RecursionError):
        return None


def _response(reply: dict[str, Any]) -> ResponseReturnValue:
    return (jsonify(error=reply["error"]), 400) if "error" in reply else jsonify(reply)


def api_routes(pool: Pool) -> Blueprint:
    routes = Blueprint("api", __name__)

    @routes.post("/check")
    def check() -> ResponseReturnValue:
        return _response(pool.check(_body()))

    @routes.post("/preview")
    def preview() -> ResponseReturnValue:
        return _response(pool.preview(_body()))

    return routes
