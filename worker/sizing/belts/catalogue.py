"""A catalogue, indexed for sizing."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from schemas.catalogue import BeltRow, CatalogueDocument, DerateRow, ToothForceRow, WidthRow
from schemas.names import family_key, profile_key
from schemas.results import Construction, Rating
from worker.sizing.belts.belt_type import BeltType, Doubt, Width, teeth_between, tooth_shape_of
from worker.sizing.belts.section import UNSTATED_SOURCE, section_of
from worker.sizing.numeric import plain


def belt_key(family: str, profile: str) -> tuple[str, str]:
    return family_key(family), profile_key(profile)


def derates(row: DerateRow, belt: BeltRow) -> bool:
    return belt_key(row.family or belt.family, row.profile) == belt_key(belt.family, belt.profile)


class Catalogue:
    """A whole, checked catalogue. `worker.catalogue` makes one."""

    def __init__(
        self,
        catalogue_id: str,
        document: CatalogueDocument,
        doubts_about: Callable[[BeltType], tuple[Doubt, ...]] = lambda belt: (),
    ) -> None:
        self.id = catalogue_id
        self.document = document
        # The figures are doubted as they were entered, so that a derating hides no slip.
        self.belts = {
            key: _derated(replace(belt, doubts=doubts_about(belt)), document.derate)
            for key, belt in index_belts(document).items()
        }
        self._matches: dict[object, tuple[BeltType, ...]] = {}

    def matching(
        self, family: str | None, profile: str | None, constructions: tuple[Construction, ...]
    ) -> tuple[BeltType, ...]:
        """The belts that fit the names. `constructions` applies only without a family."""
        wanted_family = None if family is None else family_key(family)
        wanted_profile = None if profile is None else profile_key(profile)
        query = (wanted_family, wanted_profile, constructions)
        found = self._matches.get(query)
        if found is None:
            found = tuple(
                belt
                for (its_family, its_profile), belt in self.belts.items()
                if wanted_family in (None, its_family)
                and wanted_profile in (None, its_profile)
                and (family is not None or belt.spec.construction in constructions)
                and (profile is not None or not belt.spec.self_tracking)
            )
            if found:
                self._matches[query] = found
        return found


def _derated(belt: BeltType, rows: list[DerateRow]) -> BeltType:
    factor = math.prod(row.factor for row in rows if derates(row, belt.spec))
    if factor == 1:
        return belt
    rating = replace(
        belt.rating,
        table=f"{belt.rating.table} × {plain(factor)}",
        force_n_per_cm=tuple(factor * force for force in belt.rating.force_n_per_cm),
    )
    return replace(belt, rating=rating, derate_factor=factor)


def index_belts(document: CatalogueDocument) -> dict[tuple[str, str], BeltType]:
    """With their ratings as entered."""
    widths, lengths, tables = defaultdict(list), defaultdict(list), defaultdict(list)
    for width in document.widths:
        widths[belt_key(width.family, width.profile)].append(width)
    for length in document.lengths:
        lengths[belt_key(length.family, length.profile)].append(length)
    for point in document.tooth_force:
        tables[point.table].append(point)
    pulleys = {profile_key(r.profile): r.pitch_minus_outside_diameter_mm for r in document.pulleys}
    sections = {belt_key(row.family or "", row.profile): row for row in document.sections}
    documents = {row.key: row.document for row in document.sources}

    belts = {}
    for spec in document.belts:
        key = belt_key(spec.family, spec.profile)
        rating = _rating(spec, tables[spec.tooth_force_table])
        shape = tooth_shape_of(spec.profile)
        under_pitch_mm = pulleys.get(key[1], pulleys.get(shape))
        section = sections.get(key) or sections.get(("", key[1])) or sections.get(("", shape))
        cited = _keys(
            [spec.source, rating.source, *(row.source for row in widths[key] + lengths[key])]
            + ([section.source] if section else [])
        )
        belts[key] = BeltType(
            spec=spec,
            pitch_mm=spec.pitch_mm,
            source=spec.source or UNSTATED_SOURCE,
            rating=rating,
            widths=tuple(_width(row, spec.pitch_mm) for row in widths[key]),
            listed_teeth=tuple(round(row.length_mm / spec.pitch_mm) for row in lengths[key]),
            lengths_source=_keys([spec.source, *(row.source for row in lengths[key])]),
            pitch_minus_outside_diameter_mm=under_pitch_mm,
            section=section_of(section, spec.pitch_mm, under_pitch_mm),
            sources={source: documents[source] for source in cited.split() if source in documents},
        )
    return belts


def _keys(sources: list[str | None]) -> str:
    words = (word for source in sources for word in (source or UNSTATED_SOURCE).split())
    return " ".join(dict.fromkeys(words))


def _rating(spec: BeltRow, points: list[ToothForceRow]) -> Rating:
    return Rating(
        table=spec.tooth_force_table,
        source=_keys([point.source for point in points]),
        max_teeth_in_mesh=spec.max_teeth_in_mesh,
        speed_rpm=tuple(point.speed_rpm for point in points),
        force_n_per_cm=tuple(point.force_n_per_cm for point in points),
    )


def _width(row: WidthRow, pitch_mm: float) -> Width:
    return Width(
        width_mm=row.width_mm,
        source=row.source or UNSTATED_SOURCE,
        allowable_tension_n=row.allowable_tension_n,
        breaking_force_n=row.breaking_force_n,
        mass_kg_per_m=row.mass_kg_per_m,
        spring_rate_n=row.spring_rate_n,
        teeth_range=teeth_between(row.min_length_mm, row.max_length_mm, pitch_mm),
    )
