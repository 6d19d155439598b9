"""Design requests: one model for each application."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from schemas.designations import DesignationError, read_designation
from schemas.fields import (
    MAX_LENGTH_MM,
    MAX_SPEED_RPM,
    MAX_TEETH,
    MAX_WIDTH_MM,
    MAY_BE_ZERO,
    MIN_SPEED_RPM,
    MIN_TEETH,
    WHOLE,
    Diameter,
    Force,
    Input,
    Length,
    Name,
    Power,
    Speed,
    Teeth,
    Torque,
    Width,
    between,
    conflict,
)
from schemas.problems import quoted

ApplicationName = Literal["power", "conveyor", "linear", "layout"]
Objective = Literal["compact", "narrow", "light", "low_shaft_load", "margin"]
Pairing = Literal["steel-pur", "steel-paz", "pe-pur"]
Duty = Literal["light", "medium", "heavy", "very_heavy"]
Side = Literal["inside", "outside"]
Coordinate = Annotated[float, between(-MAX_LENGTH_MM, MAX_LENGTH_MM), MAY_BE_ZERO]
StartupFactor = Annotated[float, between(0.01, 1000)]
Bore = Annotated[float, between(0, 50_000), MAY_BE_ZERO]

BUILTIN = "builtin"
MIN_RATIO, MAX_RATIO = 0.01, 100
_BUILT_IN_CASES = ("running", "startup", "acceleration")
_LOAD_FIELDS = ("power_kw", "torque_nm", "force_n")


def _at_most_one(model: Input, *fields: str) -> str | None:
    """The one of `fields` that is given, if any."""
    found = None
    for field in fields:
        if getattr(model, field) is not None:
            if found:
                raise conflict(field, f"Give {found} or {field}, not both.")
            found = field
    return found


def _exactly_one(model: Input, *fields: str) -> str:
    found = _at_most_one(model, *fields)
    if found is None:
        raise conflict(fields[0], f"Give one of {', '.join(fields)}.")
    return found


def _needs(model: Input, needed: str, *fields: str) -> None:
    """Refuse a field that would be ignored without `needed`."""
    if getattr(model, needed) is None:
        for field in fields:
            if getattr(model, field) is not None:
                raise conflict(needed, f"{field} has no effect without {needed}. Give both.")


class Load(Input):
    """A load, stated in one of three ways."""

    power_kw: Power | None = None
    """Power."""
    torque_nm: Torque | None = None
    """Torque."""
    force_n: Force | None = None
    """Peripheral force."""

    @property
    def has_load(self) -> bool:
        return (self.power_kw or self.torque_nm or self.force_n) is not None


class FurtherLoadCase(Load):
    """A further load at the driver, such as braking or a jam."""

    name: Name
    speed_rpm: Annotated[float, between(0, MAX_SPEED_RPM), MAY_BE_ZERO] | None = None
    """The driver's speed in this case. Default: the running speed."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        _exactly_one(self, *_LOAD_FIELDS)
        if self.power_kw and self.speed_rpm is not None and self.speed_rpm < MIN_SPEED_RPM:
            raise conflict("power_kw", "Power needs a speed. At standstill give torque_nm.")
        return self


class BeltRequest(Input):
    """What every application shares. What is left out is chosen; what is given is checked."""

    application: str
    reference: Annotated[str, Field(max_length=500, strict=True)] | None = None
    """The caller's part number, returned untouched."""
    catalogue: Name = BUILTIN
    """`builtin`, or the ID of an uploaded catalogue."""
    belt: Name | None = None
    """A designation, in place of profile, width and length: `25 AT10/1500`, `16T5-455`,
    `180XL037`. Without `family`, it must hold in every family that makes that belt."""
    profile: Name | None = None
    """Tooth profile, such as `AT10`. Case, spaces and ® are ignored."""
    family: Name | None = None
    """Product family, such as `brecoflex`."""
    material: Literal["polyurethane", "rubber", "any"] | None = None
    """Default: polyurethane, unless only rubber has the family or profile. `any` compares the two
    for the same duty."""
    width_mm: Width | None = None
    """Belt width."""
    max_width_mm: Width | None = None
    """The widest belt that fits."""
    belt_length_mm: Length | None = None
    """Belt length: a whole number of teeth."""
    belt_teeth: Annotated[int, between(MIN_TEETH, MAX_LENGTH_MM), WHOLE] | None = None
    """Belt length, in teeth."""
    lengths: Literal["listed", "any", "obtainable"] = "listed"
    """`listed` prefers listed lengths. `any` takes the nearest whole-tooth length as given.
    `obtainable` is `listed`, and also fails a given length that is neither listed nor made.
    Without `family`, such a length always fails."""
    service_factor: Annotated[float, between(1, 100)] = 1.0
    """Multiplies every load. A step-up drive takes at least 1.1 to 1.4."""
    duty: Duty | None = None
    """How hard the driven machine runs. It gives the maker's service factor on the running load,
    in place of `service_factor`. Default for a rubber belt: medium."""
    prime_mover: Literal["smooth", "uneven"] | None = None
    """For the duty. `uneven`: servo, high-torque and hydraulic motors, clutches, and engines with
    few cylinders. Default: smooth."""
    hours_per_day: Annotated[float, between(0.01, 24)] | None = None
    """For the duty. Default: 16."""
    pulley_supply: Literal["any", "stock"] | None = None
    """`any`, the default, prefers stock pulleys. With `stock`, nothing else passes."""
    pretension_n: Force | None = None
    """Pretension in each span, in place of the recommended one."""
    contraflexure: StrictBool = False
    """Whether the belt is bent backwards anywhere."""
    inside_idler_mm: Diameter | None = None
    """Diameter of a smooth idler on the toothed side."""
    outside_idler_mm: Diameter | None = None
    """Diameter of a smooth idler on the belt's back. Implies contraflexure."""
    objective: Objective = "compact"
    """What "best" means among drives that pass."""

    @model_validator(mode="after")
    def _check_belt(self) -> Self:
        if self.belt_teeth:
            _at_most_one(self, "belt_length_mm", "belt_teeth")
        if self.service_factor > 1 and self.states_duty:
            raise conflict(
                "service_factor", "Give service_factor, or duty with its terms, not both."
            )
        if self.belt:
            self._check_designation(self.belt)
        return self

    def _check_designation(self, text: str) -> None:
        try:
            named = read_designation(text)
        except DesignationError as error:
            raise conflict("belt", f"{quoted(text)} {error}.") from None
        if named.width_mm is None and self.width_mm is None:
            raise conflict(
                "belt",
                f"{quoted(text)} gives no width. Add it, or width_mm; or, to have the width "
                "chosen, give profile in place of belt.",
            )
        if (named.width_mm or 0) > MAX_WIDTH_MM or (named.length_mm or 0) > MAX_LENGTH_MM:
            raise conflict("belt", f"{quoted(text)} is wider or longer than any belt.")

    @property
    def states_duty(self) -> bool:
        return (self.duty or self.prime_mover or self.hours_per_day) is not None

    @property
    def states_factor(self) -> bool:
        """Even one of 1, which for a rubber belt is not the same as none."""
        return "service_factor" in self.model_fields_set

    @property
    def gives_length(self) -> bool:
        if self.belt_length_mm or self.belt_teeth:
            return True
        return self.belt is not None and read_designation(self.belt).length_mm is not None


class DrivenLoads(Load):
    """The loads of a drive that transmits power, all stated at the driver."""

    speed_rpm: Speed
    """The driver's running speed."""
    startup_torque_nm: Torque | None = None
    """The driver's torque at standstill."""
    startup_factor: StartupFactor | None = None
    """Start-up torque as a multiple of running torque."""
    load_cases: Annotated[list[FurtherLoadCase], Field(max_length=32)] | None = None
    """Further load cases. Each is checked both ways: driving and braking."""

    @model_validator(mode="after")
    def _check_cases(self) -> Self:
        if self.startup_factor:
            _at_most_one(self, "startup_torque_nm", "startup_factor")
        if self.load_cases:
            taken = set(_BUILT_IN_CASES)
            for index, case in enumerate(self.load_cases):
                if case.name in taken:
                    raise conflict(
                        f"load_cases/{index}/name",
                        f"Give each case its own name, other than {', '.join(_BUILT_IN_CASES)}.",
                    )
                taken.add(case.name)
        return self


class PulleyBodies(Input):
    """The pulleys as solids, for their inertia."""

    pulley_width_mm: Width | None = None
    """Width of the pulleys."""
    pulley_density_kg_dm3: Annotated[float, between(0.1, 25)] | None = None
    """Density of the pulleys: steel 7.85, aluminium 2.7."""
    pulley_bore_mm: Bore | None = None
    """Bore of the pulleys. Default: solid."""
    driven_bore_mm: Bore | None = None
    """Bore of the driven pulley, where it differs."""

    @model_validator(mode="after")
    def _check_bodies(self) -> Self:
        if self.pulley_width_mm:
            _needs(self, "pulley_density_kg_dm3", "pulley_width_mm")
        elif self.pulley_density_kg_dm3 or self.pulley_bore_mm or self.driven_bore_mm:
            raise conflict("pulley_width_mm", "The pulleys' inertia also needs their width.")
        return self


class TwoPulleyRequest(BeltRequest):
    """A belt round a driver and one other pulley."""

    driver_teeth: Teeth | None = None
    """Teeth on the driver."""
    driven_teeth: Teeth | None = None
    """Teeth on the driven pulley."""
    ratio: Annotated[float, between(MIN_RATIO, MAX_RATIO)] | None = None
    """Driver speed / driven speed. Default: 1."""
    ratio_tolerance_percent: Annotated[float, between(0, 50), MAY_BE_ZERO] | None = None
    """How far the ratio, or the driven speed, may be off."""
    centre_distance_mm: Length | None = None
    """The centre distance to aim for. The window is ±5 % unless its ends are given. A given belt
    must fit the window."""
    centre_distance_min_mm: Length | None = None
    """The smallest centre distance that fits."""
    centre_distance_max_mm: Length | None = None
    """The largest centre distance that fits."""
    max_pulley_diameter_mm: Diameter | None = None
    """The largest pitch diameter that fits."""
    driver_shaft_mm: Diameter | None = None
    """The shaft that the driver must take. Default: a standard motor's is preferred."""
    driven_shaft_mm: Diameter | None = None
    """The shaft that the driven pulley must take."""

    @property
    def wanted_ratio(self) -> float | None:
        return self.ratio

    def ratio_error(self, ratio: float) -> float:
        """How far `ratio` is off the wanted one, as a fraction."""
        return abs(ratio / (self.wanted_ratio or 1) - 1)

    def given_teeth(self) -> tuple[int, int] | None:
        """Driver and driven teeth; one that is left out is the nearest to the ratio."""
        driver, driven = self.driver_teeth, self.driven_teeth
        if driver:
            return driver, driven or math.floor(driver * (self.wanted_ratio or 1) + 0.5)
        if driven:
            return math.floor(driven / (self.wanted_ratio or 1) + 0.5), driven
        return None

    @model_validator(mode="after")
    def _check_pulleys(self) -> Self:
        if self.wanted_ratio is not None:
            self._check_ratio("ratio" if self.ratio else "driven_speed_rpm")
        elif self.ratio_tolerance_percent is not None and self.driver_teeth and self.driven_teeth:
            _needs(self, "ratio", "ratio_tolerance_percent")
        self._check_distances()
        return self

    def _check_ratio(self, field: str) -> None:
        if self.driver_teeth and self.driven_teeth and self.ratio_tolerance_percent is None:
            raise conflict(
                field,
                f"Give driven_teeth or {field}, not both; or add ratio_tolerance_percent to "
                "have the teeth checked against it.",
            )
        for teeth in self.given_teeth() or ():
            if not MIN_TEETH <= teeth <= MAX_TEETH:
                raise conflict(
                    field,
                    f"This needs a pulley of {teeth} teeth; {MIN_TEETH} to {MAX_TEETH} would do.",
                )

    def _check_distances(self) -> None:
        aim = self.centre_distance_mm
        least, most = self.centre_distance_min_mm, self.centre_distance_max_mm
        if not (aim or least or most or self.gives_length):
            raise conflict(
                "centre_distance_mm",
                "Give centre_distance_mm, a window for it, belt_length_mm or belt_teeth.",
            )
        if least and most and least > most:
            raise conflict("centre_distance_min_mm", f"Must be at most the maximum, {most:g}.")
        if aim and not (least or aim) <= aim <= (most or aim):
            raise conflict("centre_distance_mm", "Must lie between its minimum and its maximum.")


class PowerRequest(PulleyBodies, DrivenLoads, TwoPulleyRequest):
    """A two-pulley drive that transmits power."""

    application: Literal["power"] = "power"
    driven_speed_rpm: Speed | None = None
    """The wanted output speed, in place of `ratio`."""
    driven_inertia_kgm2: Annotated[float, between(0, 1e6), MAY_BE_ZERO] | None = None
    """Inertia on the driven shaft, without the pulley."""
    acceleration_time_s: Annotated[float, between(1e-4, 1e5)] | None = None
    """Time to reach the running speed."""
    speed_change_rpm: Speed | None = None
    """The driver's change of speed in that time. Default: from standstill."""

    @property
    def wanted_ratio(self) -> float | None:
        return self.speed_rpm / self.driven_speed_rpm if self.driven_speed_rpm else self.ratio

    def ratio_error(self, ratio: float) -> float:
        if self.driven_speed_rpm:
            return abs(self.speed_rpm / ratio / self.driven_speed_rpm - 1)
        return super().ratio_error(ratio)

    @model_validator(mode="after")
    def _check_power(self) -> Self:
        _exactly_one(self, *_LOAD_FIELDS)
        if self.driven_speed_rpm:
            _at_most_one(self, "ratio", "driven_speed_rpm")
            if not MIN_RATIO <= self.speed_rpm / self.driven_speed_rpm <= MAX_RATIO:
                raise conflict("driven_speed_rpm", "Must be within 100 times of speed_rpm.")
        if self.acceleration_time_s is None:
            _needs(self, "acceleration_time_s", "driven_inertia_kgm2", "speed_change_rpm")
        elif self.pulley_width_mm is None:
            _needs(self, "driven_inertia_kgm2", "acceleration_time_s")
        return self


class TransportRequest(TwoPulleyRequest):
    """A belt that moves a mass in a straight line."""

    mass_kg: Annotated[float, between(1e-3, 1e6)] | None = None
    """The moved mass, on all belts together."""
    friction: Annotated[float, between(0, 10), MAY_BE_ZERO] | Pairing | None = None
    """A friction coefficient, or a pairing of bed plate and belt."""
    belt_speed_m_s: Annotated[float, between(1e-5, 500)] | None = None
    """Travel speed."""
    speed_rpm: Speed | None = None
    """The driver's speed, in place of `belt_speed_m_s`."""
    acceleration_m_s2: Annotated[float, between(0, 10_000), MAY_BE_ZERO] | None = None
    """The larger of acceleration and braking. Default for an axis: the least that reaches its
    speed and stops again within the centre distance."""
    startup_factor: StartupFactor | None = None
    """The force at a start, as a multiple of the running force or of a larger `torque_nm`."""
    incline_deg: Annotated[float, between(-90, 90), MAY_BE_ZERO] | None = None
    """Slope: 0 is level, 90 a lift."""
    belts: Annotated[int, between(1, 100), WHOLE] = 1
    """Parallel belts that share the load equally."""

    @model_validator(mode="after")
    def _check_speed(self) -> Self:
        _exactly_one(self, "belt_speed_m_s", "speed_rpm")
        return self


class ConveyorRequest(TransportRequest):
    """A head-driven conveyor whose belts slide on a bed plate."""

    application: Literal["conveyor"]
    line_load_kg_m: Annotated[float, between(1e-3, 1e5)] | None = None
    """Goods per metre, on all belts together. Adds to `mass_kg`."""
    loaded_length_mm: Length | None = None
    """The length that carries the line load. Default: the centre distance."""

    @model_validator(mode="after")
    def _check_goods(self) -> Self:
        _needs(self, "line_load_kg_m", "loaded_length_mm")
        if not (self.mass_kg or self.line_load_kg_m):
            raise conflict("mass_kg", "Give mass_kg, line_load_kg_m or both.")
        if self.friction is None:
            raise conflict("friction", "Give a number, or steel-pur, steel-paz or pe-pur.")
        if not (self.friction or self.acceleration_m_s2 or self.incline_deg):
            raise conflict(
                "friction", "Nothing loads the belt. Give friction, acceleration or an incline."
            )
        return self


class LinearRequest(PulleyBodies, TransportRequest):
    """A linear axis or lift: a carriage clamped to an open belt."""

    application: Literal["linear"]
    torque_nm: Torque | None = None
    """The motor's torque at the driver, in place of the motion or as a further load case."""
    process_force_n: Annotated[float, between(0, 1e8), MAY_BE_ZERO] | None = None
    """A force against the carriage, on all belts together."""
    clamp_teeth: Annotated[int, between(1, 1000), WHOLE] | None = None
    """Teeth held by each clamp."""

    @model_validator(mode="after")
    def _check_motion(self) -> Self:
        _needs(self, "mass_kg", "friction", "acceleration_m_s2", "incline_deg", "process_force_n")
        if not (self.mass_kg or self.torque_nm):
            raise conflict("mass_kg", "Give mass_kg and its motion, or torque_nm.")
        steady = self.friction or self.incline_deg or self.process_force_n or self.torque_nm
        if self.startup_factor and not steady:
            raise conflict(
                "startup_factor",
                "This axis has no running force to multiply. Give acceleration_m_s2 instead.",
            )
        return self


class LayoutPulley(Load):
    """A toothed pulley or smooth idler. Its load is what it takes off the belt."""

    name: Name | None = None
    x_mm: Coordinate
    y_mm: Coordinate
    teeth: Teeth | None = None
    diameter_mm: Diameter | None = None
    """Diameter of a smooth idler: the roller's own, without the belt."""
    shaft_mm: Diameter | None = None
    """The shaft that it must take."""
    side: Side = "inside"
    """Inside the loop, on the teeth; or outside it, on the belt's back."""
    load_share: Annotated[float, between(0, 1), MAY_BE_ZERO] | None = None
    """The part of the driver's load taken off here. 0 marks a toothed idler."""
    slide_deg: Annotated[float, between(-360, 360), MAY_BE_ZERO] | None = None
    """The direction in which this pulley slides to take up the belt, anticlockwise from +x."""
    slide_min_mm: Annotated[float, between(-MAX_LENGTH_MM, 0), MAY_BE_ZERO] | None = None
    """Travel against that direction (negative). Default: 2.5 % of the belt's length."""
    slide_max_mm: Annotated[float, between(0, MAX_LENGTH_MM), MAY_BE_ZERO] | None = None
    """Travel in that direction. Default: 2.5 % of the belt's length."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        _exactly_one(self, "teeth", "diameter_mm")
        load = _at_most_one(self, *_LOAD_FIELDS, "load_share")
        if load and self.teeth is None and getattr(self, load):
            raise conflict(load, "A smooth idler takes no load. Give it teeth.")
        if self.shaft_mm and self.diameter_mm and self.shaft_mm >= self.diameter_mm:
            raise conflict("shaft_mm", "Must be less than the idler's diameter.")
        _needs(self, "slide_deg", "slide_min_mm", "slide_max_mm")
        return self


class LayoutRequest(DrivenLoads, BeltRequest):
    """An endless belt round pulleys and idlers in a plane."""

    application: Literal["layout"]
    pulleys: Annotated[list[LayoutPulley], Field(min_length=2, max_length=32)]
    """In the order in which the belt reaches them, the driver first."""

    @model_validator(mode="after")
    def _check_layout(self) -> Self:
        driver, *others = self.pulleys
        if driver.teeth is None:
            raise conflict("pulleys/0/teeth", "The first pulley is the driver and needs teeth.")
        if driver.has_load or driver.load_share is not None:
            raise conflict(
                "pulleys/0", "The first pulley is the driver. Give its load beside speed_rpm."
            )
        if any(pulley.has_load for pulley in others) and not any(p.load_share for p in others):
            _at_most_one(self, *_LOAD_FIELDS)
        else:
            _exactly_one(self, *_LOAD_FIELDS)
        sliding = [i for i, pulley in enumerate(self.pulleys) if pulley.slide_deg is not None]
        if len(sliding) > 1:
            raise conflict(f"pulleys/{sliding[1]}/slide_deg", "Only one pulley may slide.")
        return self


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
