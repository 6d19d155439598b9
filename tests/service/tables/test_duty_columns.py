import pytest

DRIVE = ("power_kw;speed_rpm;centre_distance_mm", "3;1450;400")


def row_of(read, headers, cells):
    (row,) = read(f"{DRIVE[0]};{headers}\n{DRIVE[1]};{cells}\n".encode()).rows
    return row


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("material;duty;hours_per_day;driver_shaft_mm", "Rubber;very heavy;20;28"),
        ("Belt material;Belt duty;Hours per day [h];Motor shaft [mm]", "rubber;Very heavy;20;28"),
        ("Riemenwerkstoff;Belastungsart;Stunden pro Tag;Motorwelle", "Gummi;sehr schwer;20 h;28"),
        (
            "Matière de la courroie;Type de charge;Heures par jour;Arbre moteur",
            "caoutchouc;très lourde;20;28",
        ),
        (
            "Materiale cinghia;Tipo di carico;Ore al giorno;Albero motore",
            "gomma;molto pesante;20;28",
        ),
    ],
)
def test_material_duty_hours_and_shaft_are_read_in_four_languages(read, headers, cells):
    wanted = {
        "material": "rubber",
        "duty": "very_heavy",
        "hours_per_day": 20,
        "driver_shaft_mm": 28,
    }
    assert wanted.items() <= row_of(read, headers, cells).fields.items()


@pytest.mark.parametrize(
    ("header", "cell", "is_input"),
    [
        ("profile", "8M", True),
        ("material", "rubber", True),
        ("prime_mover", "uneven", True),
        ("profile", "AT10", False),
        ("material", "steel", False),
        ("duty", "S1", False),
        ("Antriebsmaschine", "Drehstrommotor", False),
    ],
)
def test_hours_are_an_input_only_where_a_duty_applies(read, header, cell, is_input):
    row = row_of(read, f"{header};hours_per_day", f"{cell};24")
    assert ("hours_per_day" in row.fields, "hours_per_day" in (row.extra or {})) == (
        is_input,
        not is_input,
    )
