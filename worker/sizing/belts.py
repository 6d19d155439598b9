"""A catalogue, indexed for sizing."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

from schemas.catalogue import BeltRow, CatalogueDocument, ToothForceRow, WidthRow
from schemas.names import family_key, profile_key
from schemas.results import Construction, Rating
from worker.sizing.numeric import NOISE, at_most, whole_above, whole_below

ENDLESS_TEETH = 10**9
UNSTATED_SOURCE = "catalogue"


@dataclass(frozen=True, slots=True)
class Width:
    """A width, and the figures that depend on it."""

    width_mm: float
    source: str
    allowable_tension_n: float | None = None
    breaking_force_n: float | None = None
    mass_kg_per_m: float | None = None
    spring_rate_n: float | None = None
    # The lengths in which this width is made, in teeth.
    teeth_range: tuple[int, int] = (1, ENDLESS_TEETH)
    # For a width that is not listed: the narrower one that lends its strength.
    rated_as_mm: float | None = None


@dataclass(frozen=True, eq=False)
class BeltType:
    """One family's belt of one profile, in all its widths and lengths."""

    spec: BeltRow
    pitch_mm: float
    source: str
    rating: Rating
    widths: tuple[Width, ...]
    listed_teeth: tuple[int, ...]
    lengths_source: str
    pitch_minus_outside_diameter_mm: float | None
    sources: dict[str, str]

    @cached_property
    def name(self) -> str:
        return f"{self.spec.family} {self.spec.profile}"

    @cached_property
    def tooth_shape(self) -> str:
        return _tooth_shape(self.spec.profile)

    @cached_property
    def made_teeth(self) -> tuple[int, int] | None:
        """The range in which any whole number of teeth can be had."""
        spec = self.spec
        if spec.made_to_order_min_mm and spec.made_to_order_max_mm:
            return _teeth_range(spec.made_to_order_min_mm, spec.made_to_order_max_mm, spec.pitch_mm)
        return None if spec.construction == "endless" else (1, ENDLESS_TEETH)

    @cached_property
    def has_length_data(self) -> bool:
        return bool(self.listed_teeth or self.made_teeth)

    def length_mm(self, teeth: int) -> float:
        # 33 × 9.525 is 314.325, not 314.32500000000005.
        length_mm = teeth * self.pitch_mm
        return length_mm if length_mm.is_integer() else round(length_mm, 6)

    def specific_force_n_per_cm(self, speed_rpm: float) -> float | None:
        """F_spez, interpolated linearly; None past the end of the table."""
        speeds, forces = self.rating.speed_rpm, self.rating.force_n_per_cm
        above = bisect_left(speeds, speed_rpm)
        if above == len(speeds):
            return forces[-1] if at_most(speed_rpm, speeds[-1]) else None
        if speeds[above] == speed_rpm:
            return forces[above]
        part = (speed_rpm - speeds[above - 1]) / (speeds[above] - speeds[above - 1])
        return forces[above - 1] + part * (forces[above] - forces[above - 1])

    def width(self, width_mm: float) -> Width:
        """The figures for any width. Outside the listed range none is known."""
        narrower = None
        for listed in self.widths:
            if _names(width_mm, listed.width_mm):
                return listed
            if listed.width_mm > width_mm:
                if narrower is None:
                    return Width(width_mm, listed.source, teeth_range=listed.teeth_range)
                return _between(narrower, listed, width_mm)
            narrower = listed
        widest = self.widths[-1]
        return Width(width_mm, widest.source, teeth_range=widest.teeth_range)


def _names(given_mm: float, listed_mm: float) -> bool:
    """Catalogues round inch widths: 3/4 in, 19.05 mm, is listed as 19.1."""
    sixteenths = given_mm * 16 / 25.4
    is_inch_size = abs(sixteenths - round(sixteenths)) < NOISE
    return abs(given_mm - listed_mm) <= (0.0501 if is_inch_size else NOISE * listed_mm)


def _between(narrower: Width, wider: Width, width_mm: float) -> Width:
    """Strength from the narrower width, length limits from the wider, mass interpolated."""
    mass = None
    if narrower.mass_kg_per_m and wider.mass_kg_per_m:
        part = (width_mm - narrower.width_mm) / (wider.width_mm - narrower.width_mm)
        mass = narrower.mass_kg_per_m + part * (wider.mass_kg_per_m - narrower.mass_kg_per_m)
    return replace(
        narrower,
        width_mm=width_mm,
        mass_kg_per_m=mass,
        teeth_range=(
            max(narrower.teeth_range[0], wider.teeth_range[0]),
            min(narrower.teeth_range[1], wider.teeth_range[1]),
        ),
        rated_as_mm=narrower.width_mm,
    )


def _teeth_range(least_mm: float | None, most_mm: float | None, pitch_mm: float) -> tuple[int, int]:
    return (
        whole_above(least_mm / pitch_mm) if least_mm else 1,
        whole_below(most_mm / pitch_mm) if most_mm else ENDLESS_TEETH,
    )


def _tooth_shape(profile: str) -> str:
    """A GEN III belt runs on the pulleys of its plain profile."""
    return profile_key(profile).removesuffix("G3")


def belt_key(family: str, profile: str) -> tuple[str, str]:
    return family_key(family), profile_key(profile)


class Catalogue:
    """A whole, checked catalogue. `worker.catalogue` makes one."""

    def __init__(self, catalogue_id: str, document: CatalogueDocument) -> None:
        self.id = catalogue_id
        self.document = document
        self.belts = _index(document)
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


def _index(document: CatalogueDocument) -> dict[tuple[str, str], BeltType]:
    widths, lengths, tables = defaultdict(list), defaultdict(list), defaultdict(list)
    for width in document.widths:
        widths[belt_key(width.family, width.profile)].append(width)
    for length in document.lengths:
        lengths[belt_key(length.family, length.profile)].append(length)
    for point in document.tooth_force:
        tables[point.table].append(point)
    pulleys = {profile_key(r.profile): r.pitch_minus_outside_diameter_mm for r in document.pulleys}
    documents = {row.key: row.document for row in document.sources}

    belts = {}
    for spec in document.belts:
        key = belt_key(spec.family, spec.profile)
        rating = _rating(spec, tables[spec.tooth_force_table])
        cited = _keys([spec.source, rating.source, *(r.source for r in widths[key] + lengths[key])])
        belts[key] = BeltType(
            spec=spec,
            pitch_mm=spec.pitch_mm,
            source=spec.source or UNSTATED_SOURCE,
            rating=rating,
            widths=tuple(_width(row, spec.pitch_mm) for row in widths[key]),
            listed_teeth=tuple(round(row.length_mm / spec.pitch_mm) for row in lengths[key]),
            lengths_source=_keys([spec.source, *(row.source for row in lengths[key])]),
            pitch_minus_outside_diameter_mm=pulleys.get(
                key[1], pulleys.get(_tooth_shape(spec.profile))
            ),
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
        teeth_range=_teeth_range(row.min_length_mm, row.max_length_mm, pitch_mm),
    )
