"""Design requests: one model for each application."""

from typing import Literal

from schemas.requests.belt import BUILTIN, BeltRequest, Duty, Objective, Task
from schemas.requests.layout import Coordinate, LayoutPulley, LayoutRequest, Side
from schemas.requests.loads import Bore, DrivenLoads, FurtherLoadCase, Load, PulleyBodies
from schemas.requests.transport import ConveyorRequest, LinearRequest, Pairing, TransportRequest
from schemas.requests.two_pulleys import MAX_RATIO, MIN_RATIO, PowerRequest, TwoPulleyRequest

__all__ = [
    "BUILTIN",
    "MAX_RATIO",
    "MIN_RATIO",
    "REQUEST_FIELDS",
    "REQUEST_MODELS",
    "ApplicationName",
    "BeltRequest",
    "Bore",
    "ConveyorRequest",
    "Coordinate",
    "DesignRequest",
    "DrivenLoads",
    "Duty",
    "FurtherLoadCase",
    "LayoutPulley",
    "LayoutRequest",
    "LinearRequest",
    "Load",
    "Objective",
    "Pairing",
    "PowerRequest",
    "PulleyBodies",
    "Side",
    "Task",
    "TransportRequest",
    "TwoPulleyRequest",
]

ApplicationName = Literal["power", "conveyor", "linear", "layout"]
DesignRequest = PowerRequest | ConveyorRequest | LinearRequest | LayoutRequest

REQUEST_MODELS: dict[str, type[DesignRequest]] = {
    "power": PowerRequest,
    "conveyor": ConveyorRequest,
    "linear": LinearRequest,
    "layout": LayoutRequest,
}
REQUEST_FIELDS = {
    name: field for model in REQUEST_MODELS.values() for name, field in model.model_fields.items()
}
