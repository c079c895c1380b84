"""The kinds of model, and the quantities that are derived from them."""

from .loading import load_model, model_from
from .model import Model
from .request import Request

__all__ = ["Model", "Request", "load_model", "model_from"]
