"""Whole catalogues from which a maker has withdrawn something."""

from worker.catalogue import builtin_catalogue


def without(*tables, **match):
    """The built-in catalogue, less the rows of these tables that match."""
    whole = builtin_catalogue().document.model_dump(exclude_none=True, exclude={"id"})
    return whole | {
        table: [row for row in whole[table] if not match.items() <= row.items()] for table in tables
    }


def without_belt(family, profile):
    rest = without("belts", "widths", "lengths", family=family, profile=profile)
    used = {belt.get("tooth_force_table") for belt in rest["belts"]}
    return rest | {"tooth_force": [row for row in rest["tooth_force"] if row["table"] in used]}
