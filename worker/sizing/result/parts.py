"""What to order."""

from functools import lru_cache
from typing import Literal

from schemas.results import Part, PulleySupply
from worker.sizing.belts.section import UNSTATED_SOURCE
from worker.sizing.checks.pulleys import Supply
from worker.sizing.drive import Drive
from worker.sizing.numeric import plain
from worker.sizing.path.omega import is_omega


def parts_of(drive: Drive, supply: Supply) -> list[Part]:
    request, belt, belts = drive.request, drive.belt, drive.loading.belts
    length = drive.path.length
    source = belt.lengths_source if length.availability == "listed" else belt.source
    availability = length.availability
    # Polyurethane is slit to any width.
    if belt.spec.material == "rubber" and drive.width not in belt.widths:
        availability, source = "not_listed", ""
    parts = [Part("belt", belt.spec.family, drive.order_code, belts, availability, source)]
    loaded = {index for index, _ in drive.loading.meshes}
    width_mm, wheels = drive.width.width_mm, drive.path.wheels
    for index, (wheel, stock) in enumerate(zip(wheels, supply.stock, strict=True)):
        if wheel.teeth is None:
            parts.append(_idler(wheel.name, wheel.roller_mm or 0, width_mm, belts))
            continue
        kind: Literal["pulley", "idler"] = (
            "idler" if drive.loading.has_idler and index not in loaded else "pulley"
        )
        if stock:
            designation = stock.designation or _pulley(
                stock.profile, stock.teeth, stock.belt_width_mm
            )
            parts.append(
                Part(kind, wheel.name, designation, belts, "stock", stock.source or UNSTATED_SOURCE)
            )
        else:
            designation = _pulley(belt.spec.profile, wheel.teeth, width_mm)
            made: PulleySupply = "made_to_order" if belt.stock_pulleys else "unknown"
            parts.append(Part(kind, wheel.name, designation, belts, made, ""))
    if request.inside_idler_mm:
        parts.append(_idler("inside idler", request.inside_idler_mm, width_mm, belts))
    if request.outside_idler_mm and not is_omega(request):
        parts.append(_idler("outside idler", request.outside_idler_mm, width_mm, belts))
    return parts


@lru_cache(maxsize=4096)
def _pulley(profile: str, teeth: int, belt_width_mm: float) -> str:
    return (
        f"{profile.removesuffix('-G3')} pulley, {teeth} teeth, for a {plain(belt_width_mm)} mm belt"
    )


def _idler(name: str, diameter_mm: float, belt_width_mm: float, quantity: int) -> Part:
    designation = f"Smooth idler, {plain(diameter_mm)} mm, for a {plain(belt_width_mm)} mm belt"
    return Part("idler", name, designation, quantity, "unknown", "")
