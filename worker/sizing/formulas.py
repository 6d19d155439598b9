"""The sheets' formulas, with exact constants. Units: mm, N, Nm, kW, rpm, m/s, kg."""

import math
from typing import Final

GRAVITY_M_S2: Final = 9.81


def pitch_diameter_mm(teeth: int, pitch_mm: float) -> float:
    """d = z·t/π.

    >>> round(pitch_diameter_mm(25, 10), 2)  # BRECOFLEX worked example
    79.58
    """
    return teeth * pitch_mm / math.pi


def belt_speed_m_s(diameter_mm: float, speed_rpm: float) -> float:
    """v = π·d·n/60000."""
    return math.pi * diameter_mm * speed_rpm / 60_000


def pulley_speed_rpm(diameter_mm: float, speed_m_s: float) -> float:
    """n = 60000·v/(π·d)."""
    return 60_000 * speed_m_s / (math.pi * diameter_mm)


def angular_speed_rad_s(speed_rpm: float) -> float:
    """ω = π·n/30."""
    return math.pi * speed_rpm / 30


def force_from_torque_n(torque_nm: float, diameter_mm: float) -> float:
    """F_U = 2000·M/d.

    >>> int(force_from_torque_n(300, 79.58))  # BRECOFLEX worked example
    7539
    """
    return 2000 * torque_nm / diameter_mm


def force_from_power_n(power_kw: float, speed_m_s: float) -> float:
    """F_U = 1000·P/v, for v > 0."""
    return 1000 * power_kw / speed_m_s


def torque_nm(force_n: float, diameter_mm: float) -> float:
    """M = F_U·d/2000."""
    return force_n * diameter_mm / 2000


def power_kw(force_n: float, speed_m_s: float) -> float:
    """P = F_U·v/1000."""
    return force_n * speed_m_s / 1000


def ring_inertia_kgm2(
    outside_diameter_mm: float, bore_mm: float, width_mm: float, density_kg_dm3: float
) -> float:
    """J = π/32·ρ·B·(d_k⁴ − d⁴); the sheets round the constant to 98.2e-15.

    >>> round(ring_inertia_kgm2(100, 0, 100, 1) / 1e-15 / 100**5, 1)
    98.2
    """
    return math.pi / 32 * 1e-12 * density_kg_dm3 * width_mm * (outside_diameter_mm**4 - bore_mm**4)


def acceleration_torque_nm(inertia_kgm2: float, speed_change_rpm: float, time_s: float) -> float:
    """M_B = J·Δω/t_B."""
    return inertia_kgm2 * angular_speed_rad_s(speed_change_rpm) / time_s


def sliding_force_n(mass_kg: float, friction: float, incline_deg: float) -> float:
    """F = m·g·(|sin α| + μ·cos α). Downhill counts as uphill.

    >>> round(sliding_force_n(100, 0.7, 0), 1)
    686.7
    """
    incline = math.radians(incline_deg)
    return mass_kg * GRAVITY_M_S2 * (abs(math.sin(incline)) + friction * math.cos(incline))


def least_acceleration_m_s2(speed_m_s: float, travel_mm: float) -> float:
    """a = v²/s: half of the travel to reach the speed, and half to stop.

    >>> least_acceleration_m_s2(3, 2000)
    4.5
    """
    return 1000 * speed_m_s**2 / travel_mm


def centrifugal_force_n(mass_kg_per_m: float, speed_m_s: float) -> float:
    """F_C = m′·v²: the part of the pretension that no longer presses the belt on its pulleys.

    >>> centrifugal_force_n(0.25, 20)
    100.0
    """
    return mass_kg_per_m * speed_m_s**2


def sag_mm(mass_kg_per_m: float, span_mm: float, tension_n: float) -> float:
    """y = m′·g·l²/(8·F), for a level span that sags little.

    >>> round(sag_mm(0.1, 4000, 98.1), 6)
    20.0
    """
    return mass_kg_per_m * GRAVITY_M_S2 * span_mm**2 / (8000 * tension_n)


def span_frequency_hz(pretension_n: float, mass_kg_per_m: float, span_mm: float) -> float:
    """f = √(F_V/(4·m·l²)), a plucked string.

    >>> span_frequency_hz(400, 0.25, 500)
    40.0
    """
    return 500 * math.sqrt(pretension_n / mass_kg_per_m) / span_mm


def span_tension_n(frequency_hz: float, mass_kg_per_m: float, span_mm: float) -> float:
    """F_V = 4·m·l²·f², the inverse of `span_frequency_hz`.

    >>> span_tension_n(40, 0.25, 500)
    400.0
    """
    return mass_kg_per_m * (frequency_hz * span_mm / 500) ** 2


def shaft_load_n(span_in_n: float, span_out_n: float, wrap_rad: float) -> float:
    """The vector sum of a pulley's two spans; 2·F_V·cos β when they are equal.

    >>> round(shaft_load_n(300, 400, math.pi / 2))
    500
    """
    half = wrap_rad / 2
    return math.hypot(
        (span_in_n + span_out_n) * math.sin(half), (span_in_n - span_out_n) * math.cos(half)
    )
