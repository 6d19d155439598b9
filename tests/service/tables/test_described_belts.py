"""Belts that a description names in part."""

import pytest

HEADER, DRIVE = "Pos;z1;z2;a [mm];n1 [rpm];P [kW];Beschreibung", "1;25;25;625;800;9"
WITH_A_WIDTH = [
    "Riemen AT10, 25 mm breit",
    "AT10 belt, width 25",
    "Zahnriemen AT 10 b=25",
    "Courroie AT10 largeur 25 mm",
    "Cinghia dentata AT10 da 25mm",
    "Riemenbreite 25, Profil AT10",
    "Hubwerk mit 25 AT10",
    "25 AT10",
]


@pytest.mark.parametrize("text", WITH_A_WIDTH)
def test_no_other_width_is_chosen_than_a_description_names(read, text):
    (row,) = read(f"{HEADER};Profil\n{DRIVE};{text};AT10\n").rows
    assert "names a belt" in row.problem["detail"]


@pytest.mark.parametrize(
    "text", ["Hub, Riemen T5", "T5 belt for the lift", "T5, 16 mm", "16 T5", "T5/455"]
)
def test_no_other_profile_is_chosen_than_a_description_names(read, text):
    (row,) = read(f"{HEADER}\n{DRIVE};{text}\n").rows
    assert "names a belt" in row.problem["detail"]


@pytest.mark.parametrize("text", WITH_A_WIDTH)
@pytest.mark.parametrize("width_mm", [25, 50])
def test_a_stated_width_is_checked_and_a_description_that_differs_is_noted(read, text, width_mm):
    table = read(f"{HEADER};Profil;width_mm\n{DRIVE};{text};AT10;{width_mm}\n")
    assert table.rows[0].problem is None
    assert any("is not the one" in each for each in table.warnings) == (width_mm != 25)


@pytest.mark.parametrize(
    "text",
    [
        "Hub, Zahnriemen AT10",
        "Tank T5",
        "Belt conveyor T5",
        "Belt conveyor 8m long",
        "Belt conveyor at 5 m/s",
        "MOTOR AT 20 HZ",
        "belt 24h duty",
        "Förderband 5m, Breite 100",
        "AT10 belt, runs 24h",
    ],
)
def test_a_description_that_adds_nothing_to_the_inputs_is_only_carried(read, text):
    table = read(f"{HEADER};Profil\n{DRIVE};{text};AT10\n")
    assert table.rows[0].problem is None
    assert not any("is not the one" in each for each in table.warnings)
