"""What the terminal and the report both list: parts, fitting data, and two materials compared."""

from collections.abc import Iterator

from schemas.results import Alternative, DesignResult, LoadCase
from service.figures import figure, label, percent

_FLANGED = {0: "none needed", 1: "on one pulley, both sides", 2: "on both pulleys, both sides"}


def part_rows(result: DesignResult) -> Iterator[list[str]]:
    """Name, quantity, designation, and how it is to be had."""
    # The belt comes first, and idlers that have no place in the geometry come last.
    pulleys = dict(enumerate(result.geometry.pulleys, 1))
    for place, part in enumerate(result.parts):
        supply = [label(part.availability).lower().replace("unknown", "supply unknown")]
        if pulley := pulleys.get(place):
            if pulley.max_bore_mm:
                supply.append(f"bore up to {figure(pulley.max_bore_mm, 'mm')}")
            if pulley.flange_diameter_mm:
                supply.append(f"{figure(pulley.flange_diameter_mm, 'mm')} over flanges")
        is_belt = part.kind == "belt"
        designation = f"{part.designation}, {part.name}" if is_belt else part.designation
        name = "Belt" if is_belt else part.name[:1].upper() + part.name[1:]
        yield [name, f"{part.quantity} ×", designation, ", ".join(supply)]


def fitting_rows(result: DesignResult) -> Iterator[tuple[str, str]]:
    """Only what the belt's maker states."""
    fitting = result.fitting
    if fitting is None:
        return
    least_n, most_n = fitting.min_deflection_force_n, fitting.max_deflection_force_n
    if forces := list(dict.fromkeys(figure(n, digits=3) for n in (least_n, most_n) if n)):
        deflection = figure(fitting.deflection_mm, "mm", 3)
        yield "Deflection test", f"{deflection} at mid-span under {' to '.join(forces)} N"
    if fitting.flanged_pulleys is not None:
        yield "Flanges", _FLANGED[fitting.flanged_pulleys]
    for name, travel_mm in (
        ("Travel to fit", fitting.travel_to_fit_mm),
        ("Travel to fit, both flanged", fitting.travel_to_fit_both_flanged_mm),
        ("Travel to tension", fitting.travel_to_tension_mm),
    ):
        if travel_mm is not None:
            yield name, figure(travel_mm, "mm", 3)


def width_needed(result: DesignResult, case: LoadCase) -> str:
    if case.required_width_mm is not None:
        listed = "listed " if case.power else ""
        return f"needs a {listed}width of {figure(case.required_width_mm, 'mm')}"
    is_rated = case.power and result.rating.power and result.rating.power.length_factor
    return "no listed width carries it" if is_rated else "not rated"


def material_rows(result: DesignResult) -> list[list[str]]:
    """A header and rows, with the chosen drive beside the best of the other material; or none."""
    other = next((each for each in result.alternatives if each.reason == "other_material"), None)
    if other is None:
        return []
    columns = [_compared(_as_alternative(result)), _compared(other)]
    columns[0][""] += " (chosen)"
    return [[name, *(column[name] for column in columns)] for name in columns[0]]


def lone_material_note(result: DesignResult) -> str | None:
    """Why a comparison that was asked for is missing."""
    selection = result.selection
    if result.request.get("material") != "any" or selection is None or selection.binding_limit:
        return None
    return None if material_rows(result) else selection.message


def _as_alternative(result: DesignResult) -> Alternative:
    pulleys = result.geometry.pulleys
    return Alternative(
        reason="",
        verdict=result.verdict,
        belt=result.belt,
        driver_teeth=pulleys[0].teeth or 0,
        driven_teeth=pulleys[1].teeth if len(pulleys) == 2 else None,
        centre_distance_mm=result.geometry.centre_distance_mm,
        largest_pulley_mm=max(pulley.pitch_diameter_mm for pulley in pulleys),
        shaft_load_n=result.tension.shaft_load_n,
        governing=result.governing,
        request=result.request,
    )


def _compared(drive: Alternative) -> dict[str, str]:
    belt, governing = drive.belt, drive.governing
    return {
        "": label(belt.material),
        "Belt": f"{belt.order_code}, {belt.family}",
        "Teeth": "/".join(str(z) for z in (drive.driver_teeth, drive.driven_teeth) if z),
        "Largest pulley": figure(drive.largest_pulley_mm, "mm"),
        "Centre distance": figure(drive.centre_distance_mm, "mm"),
        "Shaft load at rest": figure(drive.shaft_load_n, "N"),
        "Utilisation": f"{percent(governing.utilisation)}, {label(governing.check).lower()}",
    }
