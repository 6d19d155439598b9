"""Warnings: what passes, but an engineer should know."""

from collections.abc import Iterator

from schemas.requests import LayoutRequest
from worker.sizing.applications import application_for
from worker.sizing.checks.practice import GOOD_TEETH_IN_MESH, has_few_teeth_in_mesh, is_cramped
from worker.sizing.drive import Drive
from worker.sizing.numeric import plain

_BORROWED = {"bending": "bending limits", "mass": "mass", "speed": "speed limit"}


def warnings_for(drive: Drive) -> list[str]:
    return [
        *_about_the_path(drive),
        *_about_the_belt(drive),
        *drive.loading.warnings,
        *application_for(drive.request).advice(drive.request, drive),
    ]


def _about_the_path(drive: Drive) -> Iterator[str]:
    if has_few_teeth_in_mesh(drive):
        yield (
            f"Teeth in mesh: only {drive.fewest_teeth_in_mesh}. "
            f"With fewer than {GOOD_TEETH_IN_MESH} the belt jumps more easily."
        )
    if is_cramped(drive):
        yield f"Two pulleys are only {drive.path.pulley_gap_mm:.1f} mm apart: check the flanges."
    request = drive.request
    if isinstance(request, LayoutRequest):
        return
    if request.wanted_ratio and request.ratio_tolerance_percent is None:
        _, driver, driven = drive.candidate
        error = request.ratio_error(driven / driver)
        if error > 5e-4:
            yield f"{driver} and {driven} teeth miss the wanted ratio by {100 * error:.2f} %."
    if request.inside_idler_mm or request.outside_idler_mm:
        yield "The idler's effect on length and wrap is left out. Application layout includes it."


def _about_the_belt(drive: Drive) -> Iterator[str]:
    spec, width, availability = drive.belt.spec, drive.width, drive.path.length.availability
    if availability == "made_to_order":
        yield "This length is not listed; it is made to order."
    elif availability == "not_listed":
        yield "This length is not listed, nor known to be made to order. Ask the maker."
    elif availability == "welded" and width.teeth_range[0] == 1:
        yield "The catalogue gives no shortest welded length. Ask the maker."
    if width.rated_as_mm:
        yield (
            f"A width of {plain(width.width_mm)} mm is not listed; it takes the allowable "
            f"tension of {plain(width.rated_as_mm)} mm."
        )
    if spec.max_speed_m_s is None:
        yield "The catalogue gives no top belt speed; only the rating table limits the speed."
    if spec.assumed:
        figures = ", ".join(_BORROWED.get(word, word) for word in spec.assumed.split())
        yield f"Figures assumed from the endless belt of this profile: {figures}."
