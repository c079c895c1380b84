"""The kinds of model, and the quantities that are derived from them."""

from .loading import model_from
from .model import Model
from .request import Request

__all__ = ["Model", "Request", "model_from"]
