"""Exact geometry of an open belt round two pitch circles, given in either order."""

import math


def span_angle_rad(first_mm: float, second_mm: float, centre_distance_mm: float) -> float:
    """β = asin((d2 − d1)/(2a)): the first pulley's wrap is π − 2β. For a > |d2 − d1|/2."""
    return math.asin((second_mm - first_mm) / (2 * centre_distance_mm))


def belt_length_mm(first_mm: float, second_mm: float, centre_distance_mm: float) -> float:
    """L = 2a·cos β + π(d1 + d2)/2 + β(d2 − d1).

    >>> round(belt_length_mm(250 / math.pi, 400 / math.pi, 550), 2)  # Ammeraal Beltech, 2006
    1426.04
    """
    angle = span_angle_rad(first_mm, second_mm, centre_distance_mm)
    return (
        2 * centre_distance_mm * math.cos(angle)
        + math.pi * (first_mm + second_mm) / 2
        + angle * (second_mm - first_mm)
    )


def centre_distance_mm(first_mm: float, second_mm: float, length_mm: float) -> float:
    """The inverse of `belt_length_mm`, for a belt that passes round both circles.

    >>> round(centre_distance_mm(200 / math.pi, 600 / math.pi, 1000), 3)
    293.058
    """
    difference = second_mm - first_mm
    straight = length_mm - math.pi * (first_mm + second_mm) / 2
    if not difference:
        return round(straight / 2, 9)
    # The sheets' approximation lies above the root and L(a) is convex, so Newton's method
    # falls to the root without leaving the valid range. dL/da = 2·cos β.
    distance = straight / 4 + math.sqrt(straight**2 / 16 - difference**2 / 8)
    for _ in range(60):
        angle = math.asin(difference / (2 * distance))
        improved = (straight - angle * difference) / (2 * math.cos(angle))
        if distance - improved < 1e-7:
            break
        distance = improved
    return improved


def touching_distance_mm(first_mm: float, second_mm: float) -> float:
    return (first_mm + second_mm) / 2


def touching_length_mm(first_mm: float, second_mm: float) -> float:
    """A belt must be longer than this to pass round both circles."""
    return belt_length_mm(first_mm, second_mm, touching_distance_mm(first_mm, second_mm))
