"""A row of a check passes only if each of its cells is an input, or is confirmed."""

import pytest
from typer.testing import CliRunner

from service.cli.main import app
from tests.support.sheets import result_of

HEADER = "Tag,Power (kW),Speed (rpm),Belt,z1,z2,Startup factor"
DRIVE = "D1,3,1450,25 AT10/1250,24,48,2.5"


def table_of(headers, *rows):
    return "\n".join([f"{HEADER},{headers}", *(f"{DRIVE},{row}" for row in rows)])


def test_only_a_filled_cell_is_unconfirmed_and_a_failure_still_shows(read):
    content = table_of("Plant,Length", "Ulm,7", "-,", ",").replace("D1,3", "D1,9", 1)
    rows = read(content + f"\n{DRIVE},Ulm,", task="check").rows
    unconfirmed = [row.fields.get("unconfirmed_columns") for row in rows]
    assert unconfirmed == [["Plant", "Length"], None, None, ["Plant"]]
    assert [result_of(row).verdict for row in rows] == ["fail", "pass", "pass", "incomplete"]


def test_no_cell_turns_a_check_into_a_design(read):
    assert read(table_of("task", "design"), task="check").rows[0].fields["task"] == "check"


def test_a_mapping_serves_the_next_export_but_for_what_is_new_there(read, show):
    mapping = show(table_of("Plant,Note", "Ulm,ok"), task="check").mapping
    assert (mapping["Plant"], mapping["Note"], len(mapping)) == (None, None, 9)
    later = table_of("Plant,Note,Hall", "Ulm,new,", "Ulm,,H2", "Ulm,SF 2.0,", "Ulm,welded,")
    same, wider, *remarked = read(later, task="check", columns=mapping).rows
    assert (result_of(same).verdict, wider.fields["unconfirmed_columns"]) == ("pass", ["Hall"])
    assert all(row.problem for row in remarked)
    assert show(later, task="check", columns=mapping).columns[-2].may_carry
    rows = read(later, task="check", columns=mapping, carry=("Note",)).rows
    assert not any(row.problem for row in rows)


def test_a_gearbox_that_is_new_beside_a_confirmed_speed_is_unconfirmed(read, show):
    mapping = show(table_of("Plant", "Ulm"), task="check").mapping
    (row,) = read(table_of("Gearbox ratio", "20"), task="check", columns=mapping).rows
    assert row.fields["unconfirmed_columns"] == ["Gearbox ratio"]


def test_a_batchs_mapping_confirms_nothing_that_its_user_has_not(read, show):
    content = table_of("Extra", "40")
    (row,) = read(content, task="check", columns=show(content).mapping).rows
    assert row.fields["unconfirmed_columns"] == ["Extra"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Starting method", "DOL"),
        ("Hours per day", "24"),
        ("Mounting", "wall"),
        ("Idler", "spring"),
        ("Gearbox make", "SEW"),
        ("Joint", "glued"),
        ("Überlast", "40"),
        ("Xq", "star-delta"),
        ("Xq", "Motor 11 kW"),
    ],
)
def test_a_column_that_may_matter_is_pointed_out(show, header, cell):
    *_, plant, price, column = show(
        table_of(f"Plant,Price,{header}", f"Ulm,12,{cell}"), task="check"
    ).columns
    assert (plant.pointed_out, price.pointed_out) == (False, False)
    assert column.pointed_out
    assert column.message


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Absorbed power (kW)", "9"),
        ("Torque (Nm)", "60"),
        ("Starting torque (Nm)", "150"),
        ("Safety factor", "2"),
        ("Gearbox make", "SEW"),
        ("Motor type", "Gearmotor"),
        ("Unit", "Geared motor 20:1"),
    ],
)
def test_in_doubt_the_harder_reading_is_proposed(confirm, header, cell):
    (row,) = confirm(table_of(header, cell))
    assert row.problem or result_of(row).verdict == "fail"


def test_a_figure_of_the_title_block_is_proposed_too(read, confirm):
    content = "Service factor,1.8\n\n" + table_of("Plant", "")
    (row,) = read(content, task="check").rows
    assert row.fields["unconfirmed_columns"] == ["Service factor (cell B1)"]
    assert confirm(content)[0].fields["service_factor"] == 1.8


def test_a_proposal_takes_account_of_the_last_row(show):
    content = table_of("Xq", *[""] * 400, "9 kW")
    assert show(content, task="check").mapping["Xq"] == "power_kw"


def test_an_unknown_unit_stays_unconfirmed_until_it_is_given(show, confirm):
    content = table_of("Torque (pond·el)", "5")
    assert show(content, task="check").columns[-1].needs_unit
    assert confirm(content)[0].fields["unconfirmed_columns"] == ["Torque (pond·el)"]
    (row,) = confirm(content, columns={"Torque (pond·el)": "torque_nm [kgf·m]"})
    assert row.fields["torque_nm"] == pytest.approx(49.03325)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_results_that_are_sent_again_keep_what_is_unconfirmed(read, tmp_path, ending):
    source, results = tmp_path / "list.csv", tmp_path / f"results.{ending}"
    source.write_text(table_of("Plant,Hall", "Ulm,", "Ulm,H2"))
    CliRunner().invoke(app, ["check", str(source), "--carry", "Plant", "-o", str(results)])
    for task in ("design", "check"):
        rows = read(results.read_bytes(), task=task).rows
        assert [row.fields.get("unconfirmed_columns") for row in rows] == [None, ["Hall"]]
        assert [result_of(row).verdict for row in rows] == ["pass", "incomplete"]

    CliRunner().invoke(app, ["batch", str(source), "-o", str(results)])
    row = read(results.read_bytes(), task="check").rows[0]
    assert "Plant" in row.fields["unconfirmed_columns"]


def checked(tmp_path, content):
    source, results = tmp_path / "list.csv", tmp_path / "results.csv"
    source.write_text(content)
    CliRunner().invoke(app, ["check", str(source), "-o", str(results)])
    return results.read_bytes()


def test_the_lists_mapping_confirms_its_results_too(read, show, tmp_path):
    content = table_of("Plant,Xq,Xr", "Ulm,,", "Ulm,2.2,", "Ulm,,20:1")
    results, mapping = checked(tmp_path, content), show(content, task="check").mapping
    assert (mapping["Xq"], mapping["Xr"]) == ("service_factor", "gearbox_ratio")
    plain, harder, geared = read(results, task="check", columns=mapping).rows
    assert (result_of(plain).verdict, result_of(harder).verdict) == ("pass", "fail")
    assert geared.fields["unconfirmed_columns"] == ["Xr"]
    pointed = {
        column.header for column in show(results, task="check").columns if column.pointed_out
    }
    assert pointed >= {"Xq", "Xr"}


@pytest.mark.parametrize("task", ["check", "design"])
def test_another_drive_that_is_sent_again_keeps_its_kind(read, tmp_path, task):
    others = ["V1,3,1450,SPZ 1250,,,,", "V2,3,1450,,,,,V-belt", "C1,3,1450,,,,,Coupling"]
    results = checked(tmp_path, "\n".join([table_of("Drive type", ""), *others]))
    kinds = [row.problem["type"] for row in read(results, task=task).rows[1:]]
    assert kinds == ["other-drive", "other-drive", "no-drive"]
