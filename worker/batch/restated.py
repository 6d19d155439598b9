"""A stored result as sizing would give it again, where the catalogue's change spares it."""

from schemas.requests import REQUEST_MODELS
from worker.batch.as_built import Json
from worker.batch.entries import Members

# All that the request as built adds, where only the width and the length were left to choose.
_PINNED = {
    *("catalogue", "width_mm", "belt_teeth", "belt_length_mm", "lengths", "service_factor"),
    *("centre_distance_mm", "centre_distance_min_mm", "centre_distance_max_mm"),
}
# With these, the length that was aimed at shows in more than one figure.
_AIMING = {"pulleys", "stroke_mm", "carriage_gap_mm", "measured_frequency_hz", "measured_span_mm"}
# In the order in which a result repeats them.
_FIELDS = {name: tuple(model.model_fields) for name, model in REQUEST_MODELS.items()}


def under_catalogue(result: Members, name: str, catalogue_id: str) -> Members:
    named = {"catalogue": name}
    alternatives = [each | {"request": each["request"] | named} for each in result["alternatives"]]
    request = result["request"] | named
    return result.replaced(catalogue=catalogue_id, request=request, alternatives=alternatives)


def as_verified(result: Members, as_built: Json, catalogue_id: str) -> Members | None:
    """A first result, as its request as built gives it. None where only sizing can tell."""
    first = result["request"]
    pinned = {name for name, value in as_built.items() if first.get(name) != value}
    pinned |= first.keys() - as_built.keys()
    if pinned <= {"catalogue"}:
        return under_catalogue(result, as_built["catalogue"], catalogue_id)
    is_plain = first.get("family") and first.get("lengths") != "any" and _AIMING.isdisjoint(first)
    if not (is_plain and pinned <= _PINNED and result["selection"] is None):
        return None
    geometry = result["geometry"]
    if "centre_distance_mm" not in as_built:
        geometry = geometry | {"exact_length_mm": result["belt"]["length_mm"]}
    request = {name: as_built[name] for name in _FIELDS[first["application"]] if name in as_built}
    return result.replaced(catalogue=catalogue_id, request=request, geometry=geometry, chosen=[])
