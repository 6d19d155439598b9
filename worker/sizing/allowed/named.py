"""The belts that a request's names stand for."""

import re

from schemas.requests import DesignRequest, LinearRequest, TransportRequest
from worker.sizing.allowed.designated import constructions_named
from worker.sizing.applications import application_for
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.belts.catalogue import Catalogue


def belts_named(request: DesignRequest, catalogue: Catalogue) -> tuple[BeltType, ...]:
    constructions = constructions_named(request) or application_for(request).constructions
    family, profile, material = request.family, request.profile, request.material
    carries = isinstance(request, TransportRequest)
    # A designation names no material. One that transmits power, or is written as rubber belts
    # are, may well be rubber.
    may_be_rubber = not carries or re.fullmatch(r"\d+M", profile or "") is not None
    unsaid = request.geometry_only or (
        (request.belt is not None or request.is_check) and may_be_rubber
    )
    both = material == "any" or (material is None and unsaid)
    belts: tuple[BeltType, ...] = ()
    if material != "rubber":
        belts = catalogue.matching(family, profile, constructions, "polyurethane")
    if material == "polyurethane" or (belts and not both):
        return belts
    if carries and not (family or profile or material == "rubber"):
        return belts
    is_axis = isinstance(request, LinearRequest)
    if is_axis and constructions == ("open",):
        constructions = ("open", "endless")
    rubber = catalogue.matching(family, profile, constructions, "rubber")
    return belts + tuple(belt.open_ended if is_axis else belt for belt in rubber)
