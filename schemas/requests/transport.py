"""Requests for conveyors and linear axes."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from schemas.fields import (
    MAY_BE_ZERO,
    WHOLE,
    Length,
    Speed,
    Torque,
    between,
    conflict,
)
from schemas.requests.loads import PulleyBodies, StartupFactor
from schemas.requests.rules import exactly_one, needs
from schemas.requests.two_pulleys import TwoPulleyRequest

Pairing = Literal["steel-pur", "steel-paz", "pe-pur"]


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
        exactly_one(self, "belt_speed_m_s", "speed_rpm")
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
        needs(self, "line_load_kg_m", "loaded_length_mm")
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
        needs(self, "mass_kg", "friction", "acceleration_m_s2", "incline_deg", "process_force_n")
        if not (self.mass_kg or self.torque_nm):
            raise conflict("mass_kg", "Give mass_kg and its motion, or torque_nm.")
        steady = self.friction or self.incline_deg or self.process_force_n or self.torque_nm
        if self.startup_factor and not steady:
            raise conflict(
                "startup_factor",
                "This axis has no running force to multiply. Give acceleration_m_s2 instead.",
            )
        return self
