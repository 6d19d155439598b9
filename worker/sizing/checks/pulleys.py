"""The pulleys of a drive: whether they take their shafts, and where they come from."""

import math
from typing import NamedTuple

from schemas.catalogue import StockPulleyRow
from schemas.results import Check
from worker.sizing import formulas
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.belts.stock import (
    can_be_bored_to,
    largest_bore_mm,
    least_rim_mm,
    stock_pulleys,
    too_fast_for_stock,
)
from worker.sizing.drive import Arrangement, Drive
from worker.sizing.loads.shafts import usual_shaft_mm
from worker.sizing.numeric import at_most, down, plain, whole_above
from worker.sizing.path.belt_path import Wheel
from worker.sizing.records import Rule, lacks, worst_of


class Supply(NamedTuple):
    # Each wheel has its stock pulley, if there is one.
    stock: list[StockPulleyRow | None]
    # A standard motor's shaft, where the driver's is not given.
    usual_shaft_mm: float | None
    # These say whether a stock driver takes that shaft, and one made to order.
    stock_takes_it: bool
    body_takes_it: bool
    # The toothed pulleys that are not from stock, counting a driver that the shaft rules out.
    not_stock: int

    @property
    def standing(self) -> tuple[bool, int]:
        """How hard the pulleys are to get, as a key for ranking. The smaller key is better."""
        return not self.body_takes_it, self.not_stock


def supply_of(drive: Drive) -> Supply:
    belt, wheels, shafts = drive.belt, drive.path.wheels, drive.shafts_mm
    usual_mm, body_takes_it = None, True
    if shafts[0] is None:
        running = drive.loading.loads[0]
        torque_nm = formulas.torque_nm(running.force_n, wheels[0].diameter_mm) * drive.loading.belts
        usual_mm = usual_shaft_mm(torque_nm, running.driver_speed_rpm)
        body_takes_it = at_most(usual_mm, largest_bore_mm(belt, wheels[0].teeth or 0))
    stock: list[StockPulleyRow | None] = [None] * len(wheels)
    stock_takes_it = False
    if belt.stock_pulleys and not too_fast_for_stock(belt, drive.top_speed_m_s):
        for index, wheel in enumerate(wheels):
            rows = stock_pulleys(belt, wheel.teeth or 0, drive.width.width_mm, shafts[index])
            if index == 0:
                roomy = [
                    row for row in rows if usual_mm is None or can_be_bored_to(belt, row, usual_mm)
                ]
                rows, stock_takes_it = roomy or rows, bool(roomy)
            stock[index] = rows[0] if rows else None
    others = sum(
        1 for wheel, row in zip(wheels[1:], stock[1:], strict=True) if wheel.teeth and not row
    )
    return Supply(stock, usual_mm, stock_takes_it, body_takes_it, others + (not stock_takes_it))


def bore(rule: Rule, drive: Arrangement) -> Check | None:
    """Judges the pulley that is worst off."""
    belt, checks = drive.belt, []
    for wheel, shaft_mm in zip(drive.path.wheels, drive.shafts_mm, strict=True):
        if shaft_mm is None or wheel.teeth is None:
            continue
        most_mm = largest_bore_mm(belt, wheel.teeth)
        check = rule.compare(shaft_mm, most_mm, "mm", "method")
        if check.status == "fail":
            teeth = whole_above((shaft_mm + least_rim_mm(belt)) * math.pi / belt.pitch_mm)
            check.message = (
                f"A bore over {down(most_mm)} mm reaches the teeth of {wheel.name}. "
                f"Give it at least {teeth} teeth."
            )
        elif bore_is_in_doubt(belt, shaft_mm, most_mm):
            check.status = "unverified"
            check.message = lacks("the pulleys' outside diameter, which this bore comes near")
        else:
            check.message = "Every bore leaves a rim under the teeth."
        checks.append(check)
    return worst_of(checks)


def bore_is_in_doubt(belt: BeltType, shaft_mm: float, most_mm: float) -> bool:
    """No profile's outside diameter is a whole pitch under its pitch diameter."""
    return belt.pitch_minus_outside_diameter_mm is None and shaft_mm > most_mm - belt.pitch_mm


def pulley_supply(rule: Rule, drive: Drive) -> Check | None:
    if drive.request.pulley_supply != "stock":
        return None
    wheels = zip(drive.path.wheels, supply_of(drive).stock, drive.shafts_mm, strict=True)
    toothed = [each for each in wheels if each[0].teeth]
    check = rule.unverified("request")
    if missing := [(wheel, shaft_mm) for wheel, row, shaft_mm in toothed if row is None]:
        check.status = "fail"
        check.message = " ".join(_not_stocked(drive, *each) for each in missing)
    elif any(row and shaft_mm and row.max_bore_mm is None for _, row, shaft_mm in toothed):
        check.message = lacks("the largest bore of these stock pulleys")
    else:
        check.status, check.message = "pass", "Every pulley is sold from stock."
    return check


def _not_stocked(drive: Drive, wheel: Wheel, shaft_mm: float | None) -> str:
    belt, width_mm = drive.belt, drive.width.width_mm
    if too_fast_for_stock(belt, drive.top_speed_m_s):
        most_m_s = plain(belt.spec.stock_pulley_max_speed_m_s or 0)
        return f"Stock pulleys run up to {most_m_s} m/s, so {wheel.name} cannot be one."
    shaft = "" if shaft_mm is None else f" and a {plain(shaft_mm)} mm shaft"
    fitting = [
        teeth for teeth in belt.stock_pulleys if stock_pulleys(belt, teeth, width_mm, shaft_mm)
    ]
    nearest = sorted(sorted(fitting, key=lambda teeth: abs(teeth - (wheel.teeth or 0)))[:2])
    instead = (
        f"{' or '.join(map(str, nearest))} teeth would do" if nearest else "the catalogue has none"
    )
    return (
        f"For {wheel.name}, no stock pulley of {wheel.teeth} teeth takes a {plain(width_mm)} mm "
        f"belt{shaft}: {instead}."
    )
