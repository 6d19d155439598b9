"""Bills of materials. The belt 25 AT10/1250 on 24 and 48 teeth holds 3 kW at 1450 rpm with 64 %."""

import pytest

from schemas import ProblemError
from service.tables.shapes import sources
from tests.support.workbooks import workbook

MOTOR, BELT = "Motor 3 kW 1450 rpm", "Timing belt 25 AT10/1250"
SMALL, LARGE = "Pulley 40 AT10/24-2", "Pulley 40 AT10/48-0"
DRIVE = (MOTOR, BELT, SMALL, LARGE)


def purchase(*parts):
    """One assembly. A part is its description, or that and its quantity."""
    pairs = [part if isinstance(part, tuple) else (part, 1) for part in parts]
    lines = [f'A,{400 + at},"{text}",{count}' for at, (text, count) in enumerate(pairs)]
    return "\n".join(["Parent,Component,Description,Qty", *lines])


def levels(*lines):
    """A line's depth is shown by its leading spaces, and its first word is its number."""
    rows = [(len(line) - len(line.lstrip()) + 1, *line.split(maxsplit=1)) for line in lines]
    return "Level;Number;Name\n" + "\n".join(";".join(map(str, row)) for row in rows)


def below(depth, *texts):
    return [f"{' ' * depth}{400 + DRIVE.index(t) if t in DRIVE else 900} {t}" for t in texts]


SAP = """\
Stücklistenauflösung mehrstufig
Werk 1000

Auflösungsstufe;Pos;Komponentennummer;Objektkurztext;Menge;ME
.1;0010;000000000000500100;Antrieb Mischer;1,000;ST
..2;0010;000000000000700112;Drehstrommotor 3,0kW 1.450 1/min B3;1,000;ST
..2;0020;000000000000410230;Zahnriemen 25 AT10/1250;1,000;ST
..2;0030;000000000000410311;Zahnriemenscheibe Al 40 AT10/24-2;1,000;ST
..2;0040;000000000000410315;Synchronscheibe 40 AT10/48-0;1,000;ST
..2;0050;000000000000900001;Scheibe 8,4 DIN 125;8,000;ST
..2;0060;000000000000900002;Riemenschutz;1,000;ST
.1;0020;000000000000500200;Antrieb Band;1,000;ST
..2;0010;000000000000700113;Stirnradgetriebemotor 0,75kW 1400/70 U/min i=20;1,000;ST
..2;0020;000000000000410230;Zahnriemen 25 AT10/1250;1,000;ST
..2;0030;000000000000410311;Zahnriemenscheibe Al 40 AT10/24-2;1,000;ST
..2;0040;000000000000410315;Synchronscheibe 40 AT10/48-0;1,000;ST
.1;0030;000000000000500300;Antrieb Lüfter;1,000;ST
..2;0010;000000000000410900;Keilriemen SPZ 1250;2,000;ST
..2;0020;000000000000410901;Keilriemenscheibe SPZ 100-2;2,000;ST
"""
WINDCHILL = """\
Structure Level,Number,Name,Version,State,Quantity,Unit,Weight (kg)
0,M-1,Packer,B.2,Released,,each,410
1,D1,Mixer drive,A.1,Released,1,each,31
2,S-1,Motor unit,A.1,Released,1,each,26
3,700,"Motor 3 kW, 1450 rpm, IE3",A.1,Released,1,each,25
3,411,Timing pulley AT10 24 teeth bore 28,A.1,Released,1,each,0.4
2,S-2,Shaft assy,A.1,Released,1,each,4
3,415,Timing pulley AT10 48 teeth,A.1,Released,1,each,1.6
3,920,Bearing 6205,A.1,Released,2,each,0.1
2,410,Belt 25 AT10/1250,A.1,Released,1,each,0.2
1,F1,Frame,C.1,In Work,1,each,300
2,930,Tube 40x40,A.1,Released,8,each,5
"""


def test_an_explosion_from_sap(check):
    checked = check(SAP)
    assert list(checked.outcomes.values()) == ["pass", "fail", "other-drive"]
    assert [checked.percent(name) for name in list(checked.rows)[:2]] == [64, 331]


def test_a_structure_from_windchill(check):
    checked = check(WINDCHILL)
    assert checked.outcomes == {"D1": "pass", "F1": "no-drive"}
    assert checked.percent("D1") == 64


def test_solidworks_item_numbers_saved_as_numbers(check):
    screws = [(float(f"1.{n}"), f"S{n}", "SCREW", None, None, 4) for n in range(1, 10)]
    book = workbook(
        ("ITEM NO.", "PART NUMBER", "DESCRIPTION", "Power [hp]", "Speed [rpm]", "QTY."),
        (1, "D1", "DRIVE ASSY", 10, 1450, 1),
        *screws,
        (1.1, "K1", "BELT KIT", None, None, 1),
        ("1.10.1", "25 AT10/1250", "TIMING BELT", None, None, 1),
        ("1.10.2", "40 AT10/24-2", "PULLEY", None, None, 1),
        (1.11, "P2", LARGE, None, None, 1),
    )
    checked = check(book)
    assert checked.outcomes == {"D1": "fail"}
    assert checked.percent("D1") == round(63.98 * 7.457 / 3)


def test_a_bill_of_one_level_is_one_drive(check):
    lines = [f"{n},P{n},{text},1" for n, text in enumerate(DRIVE, 1)]
    checked = check("\n".join(["ITEM NO.,PART NUMBER,DESCRIPTION,QTY.", *lines]))
    assert checked.outcomes == {"Top level": "pass"}


@pytest.mark.parametrize(
    ("header", "motor", "belt", "pulley"),
    [
        ("Ensemble;Composant;Désignation;Qté", "Moteur", "Courroie crantée", "Poulie"),
        ("Padre;Codice;Descrizione;Quantità", "Motore", "Cinghia dentata", "Puleggia"),
        ("Conjunto;Código;Descripción;Cantidad", "Motor", "Correa dentada", "Polea"),
        ("Zespół;Indeks;Nazwa;Ilość", "Silnik", "Pas zębaty", "Koło pasowe"),
        ("父件编码;子件编码;名称;数量", "电机", "同步带", "同步带轮"),
    ],
)
def test_other_languages(check, header, motor, belt, pulley):
    parts = (f"{motor} ３kW 1450rpm", f"{belt} 25 AT10/1250", f"{pulley} 40 AT10/24-2")
    lines = [f"A;{n};{text};1" for n, text in enumerate((*parts, f"{pulley} 40 AT10/48-0"))]
    checked = check("\n".join([header, *lines]))
    assert (checked.outcomes, checked.percent("A")) == ({"A": "pass"}, 64)


@pytest.mark.parametrize(
    ("pulleys", "driver", "either"),
    [
        ((LARGE, SMALL), "40 AT10/48-0", True),
        ((LARGE, "Motor pulley 40 AT10/24-2"), "40 AT10/24-2", None),
        (("Driven pulley 40 AT10/24-2", LARGE), "40 AT10/48-0", None),
        (("Drive pulley 40 AT10/48-0", SMALL), "40 AT10/48-0", True),
        (((SMALL, 2),), "40 AT10/24-2", None),
    ],
)
def test_which_pulley_drives(check, pulleys, driver, either):
    fields = check(purchase(MOTOR, BELT, *pulleys)).rows["A"].fields
    assert (fields["driver_pulley"], fields.get("either_drives")) == (driver, either)
    assert "driven_pulley" in fields


@pytest.mark.parametrize(
    "extra",
    [
        "Timing belt 16 AT10/1000",
        "Timing belt to drawing 4711",
        "Timing belt",
        "Pulley 40 AT10/30-2",
        "Pulley",
        "40 AT10/30-2",
        "Idler 60 mm",
        "Belt tensioner",
        "Spannrolle 60",
        "Worm gearbox",
        "R37 i=20",
        "Roller chain 08B-1",
        "Motor 11 kW 1450 rpm",
        MOTOR,
        "Service factor 2.0",
    ],
)
def test_one_more_line_makes_a_good_drive_unclear(check, extra):
    assert check(purchase(*DRIVE, extra)).outcomes == {"A": "problem"}


@pytest.mark.parametrize(
    "parts",
    [
        (MOTOR, BELT, (SMALL, 2), LARGE),
        (MOTOR, BELT, (SMALL, "some"), LARGE),
        (MOTOR, BELT, SMALL, "Pulley, bore Ø19"),
        (MOTOR, (BELT, 0), SMALL, LARGE),
        ((MOTOR, 2), BELT, SMALL, LARGE),
        ("Geared motor 0.75 kW 1400 rpm", BELT, SMALL, LARGE),
        ("Geared motor 0.75 kW 70 rpm i=20", BELT, SMALL, LARGE),
        ("Motor 1.5/11 kW 1450 rpm", BELT, SMALL, LARGE),
        ("Motor 3 kW 700-1450 rpm", BELT, SMALL, LARGE),
        ("Motor 1,100 kW 1450 rpm", BELT, SMALL, LARGE),
        ("Motor 2 x 3 kW 1450 rpm", BELT, SMALL, LARGE),
        ("Motor 0.75 kW 1400 rpm n2=70", BELT, SMALL, LARGE),
        (MOTOR, f"{BELT} or 16 AT10/1250", SMALL, LARGE),
        (MOTOR, "Timing belt 25 AT10 400 teeth", SMALL, LARGE),
        ("Servo motor 4 Nm 3000 rpm", "Gearbox 10:1", BELT, SMALL, LARGE),
    ],
)
def test_a_line_that_is_unclear_is_the_drives_problem(check, parts):
    assert check(purchase(*parts)).outcomes == {"A": "problem"}


@pytest.mark.parametrize(
    "motor",
    [
        ("Gearmotor 750W 1400rpm 20:1",),
        ("Getriebemotor 0,75kW,1400min-1,i=20",),
        ("Motor 0.75 kW 1400 rpm with gearbox ratio 1:20",),
        ("Motor 0.75 kW 1400 rpm", "Worm gearbox i=20 max 3 kW"),
    ],
)
def test_a_gearbox_in_any_words(check, motor):
    assert check(purchase(*motor, BELT, SMALL, LARGE)).percent("A") == 331


def test_what_is_not_read_must_be_confirmed(check):
    content = purchase(f"{MOTOR} I=6.4 A", BELT, SMALL, LARGE, "Belt guard", "Motor plate")
    checked = check(content, confirmed=False)
    assert checked.rows["A"].extra == {"Other parts": "I=6.4 A; Belt guard; Motor plate"}
    assert (checked.outcomes, check(content).outcomes) == ({"A": "incomplete"}, {"A": "pass"})


def test_a_remark_is_found_among_many_parts(check):
    screws = [f"Screw M8x{length}" for length in range(10, 300)]
    assert check(purchase(*DRIVE, *screws, "SF 2.0")).outcomes == {"A": "problem"}


@pytest.mark.parametrize("belt", [f"{BELT} welded", f"{BELT} V", f"{BELT}, green, verschweißt"])
def test_a_joint_is_not_lost(check, belt):
    assert check(purchase(MOTOR, belt, SMALL, LARGE)).outcomes["A"] != "pass"


def with_loads(own, motor, *others):
    rows = [f"1,A,Drive,{own}", f"2,M,{motor}", *(f"2,P,{text},," for text in DRIVE[1:]), *others]
    return "\n".join(["Level,Number,Name,Power (W),Speed (rpm)", *rows])


@pytest.mark.parametrize(
    ("own", "motor", "others", "outcome"),
    [
        (",", "Motor,3000,1450", (), "pass"),
        ("3000,1450", f"{MOTOR},,", (), "pass"),
        ("3000,", "Motor 1450 rpm,,", (), "pass"),
        ("3000,1450", "Motor 11 kW,,", (), "problem"),
        ("3000,1450", "Motor,11000,", (), "problem"),
        ("3000,1450", "Motor 3 kW 700 rpm,,", (), "problem"),
        ("3000,1450", "DRN160 11 kW,,", (), "problem"),
        ("3000,", "Motor,,", ("2,X,Pump,,2900",), "problem"),
        (",", "Geared motor i=20,750,1400", (), "fail"),
        ("750,70", "Geared motor 1400 rpm i=20,,", (), "fail"),
    ],
)
def test_loads_from_several_lines(check, own, motor, others, outcome):
    assert check(with_loads(own, motor, *others)).outcomes == {"A": outcome}


def test_an_assemblys_speed_is_not_taken_as_the_drivers_beside_a_gearbox(check):
    assert check(with_loads("750,1400", "Geared motor i=20,,")).outcomes["A"] in ("problem", "fail")


def with_a_column(header, *lines):
    rows = [f"A,{number},{text},{cell}" for number, (text, cell) in enumerate(lines)]
    return "\n".join([f"Parent,Component,Description,{header}", *rows])


@pytest.mark.parametrize(
    ("more", "outcome"), [(("M8", "Screw"), "pass"), (("60x40", "Idler"), "problem")]
)
def test_a_category_says_what_a_part_is(check, more, outcome):
    parts = [("3 kW 1450 rpm", "Motor"), ("25 AT10/1250", "Belt")]
    parts += [("Z24", "Pulley"), ("Z48", "Pulley"), more]
    assert check(with_a_column("Type", *parts)).outcomes == {"A": outcome}


def test_pulleys_by_a_column_of_diameters(check):
    parts = [(MOTOR, ""), (BELT, ""), ("Pulley", 76.39), ("Pulley", 152.79)]
    assert check(with_a_column("Pitch diameter (mm)", *parts)).percent("A") == 64


@pytest.mark.parametrize("remark", ["now 11 kW", "gearbox i=20", "i=2"])
def test_a_remark_that_contradicts_the_motor(check, remark):
    parts = [(MOTOR, remark), *((text, "") for text in DRIVE[1:])]
    assert check(with_a_column("Remark", *parts)).outcomes["A"] != "pass"


def test_a_row_of_sums_is_skipped(check):
    assert check(levels("A Drive", *below(1, *DRIVE)) + "\nTotal;;").outcomes == {"A": "pass"}


def test_a_kit_takes_the_motor_of_each_assembly_that_uses_it(check):
    content = levels(
        *("A Mixer", f" 1 {MOTOR}", " K Belt kit", *below(2, BELT, SMALL, LARGE)),
        *("B Saw", " 2 Motor 11 kW 1450 rpm", " K Belt kit"),
    )
    assert check(content).outcomes == {"A": "pass", "B": "fail"}


def test_a_drive_does_not_borrow_another_units_motor(check):
    fan = (" F Fan unit", "  7 Motor 0.1 kW 1450 rpm")
    beside = levels("M Machine", " A Drive", *below(2, BELT, SMALL, LARGE), *fan)
    assert check(beside).outcomes == {"A": "incomplete", "F": "no-drive"}
    assert check(levels("A Machine", *below(1, BELT, SMALL, LARGE), *fan)).outcomes == {
        "A": "problem"
    }


@pytest.mark.parametrize("loose", ["Tensioner", "SF 2.0 for all drives"])
def test_a_loose_line_may_belong_to_any_drive_beside_it(check, loose):
    drives = (" A Drive", *below(2, *DRIVE), " B Drive", *below(2, *DRIVE))
    outcomes = check(levels("M Machine", *drives, f" 9 {loose}")).outcomes
    assert (outcomes["A"], outcomes["B"]) == ("problem", "problem")


def test_parts_in_any_order_and_a_parent_named_once(check):
    mixed = [f"{name},{n},{text}" for n, text in enumerate(DRIVE) for name in "AB"]
    once = [f"{name * (not n)},{n},{text}" for name in "AB" for n, text in enumerate(DRIVE)]
    for lines in (mixed, once):
        outcomes = check("\n".join(["Assembly,Part,Description", *lines])).outcomes
        assert outcomes == {"A": "pass", "B": "pass"}


def test_an_assembly_that_is_listed_twice_is_not_split(check):
    parts = [f"A,{number},{text}" for number, text in enumerate(DRIVE)]
    lines = ["Parent,Part,Description", ",A,Drive", *parts]
    assert check("\n".join([*lines, ",A,Drive", *parts])).outcomes == {"A": "pass"}
    split = [*lines[:2], "A,9,Gearbox i=20", *lines[1:]]
    assert check("\n".join(split)).outcomes == {"A": "fail"}


@pytest.mark.parametrize("line", [";9;Idler", ";9;R37", ";;R37 i=20"])
def test_a_part_without_a_level_spoils_its_assembly(check, line):
    content = levels("A Drive", *below(1, *DRIVE)) + f"\n{line}"
    assert check(content).outcomes == {"A": "problem"}


def test_a_factor_in_a_footer_is_not_passed_over(check):
    with pytest.raises(ProblemError, match="outside the table"):
        check(levels("A Drive", *below(1, *DRIVE)) + "\nService factor: 2.0;;")


@pytest.mark.parametrize("column", ["Level", "Parent", "Item no"])
def test_a_plain_table_with_such_a_column_stays_plain(check, column):
    content = (
        f"{column},Tag,Description,Power (kW),Speed (rpm),Belt,Driver teeth,Driven teeth\n"
        "1,D1,Head pulley drive,3,1450,25 AT10/1250,24,48\n"
        "1.1,D2,Motor for saw,11,1450,25 AT10/1250,24,48\n"
        "1.2,D3,Pulley stand,3,1450,,,\n"
    )
    assert list(check(content).outcomes.values()) == ["pass", "fail", "incomplete"]


def test_an_assembly_within_itself_is_refused(check):
    with pytest.raises(ProblemError, match="part of itself"):
        check(purchase(*DRIVE) + "\nA,B,Unit,1\nB,A,Unit,1")


def test_a_bill_is_held_only_up_to_its_limit(check, monkeypatch):
    monkeypatch.setattr(sources, "MOST_HELD_CELLS", 10)
    with pytest.raises(ProblemError, match="at most 10 cells"):
        check(purchase(*DRIVE))


@pytest.mark.parametrize(
    "motor",
    [
        "Getriebemotor R37 0,75kW i=20 na=70/min",
        "Getriebemotor 0,75kW na=70 1/min",
        "Gearmotor 0.75 kW 1400 rpm n2=70 rpm i=20",
    ],
)
def test_a_speed_that_is_named_as_the_outputs(check, motor):
    assert check(purchase(motor, BELT, SMALL, LARGE)).percent("A") == 331


@pytest.mark.parametrize(
    "parts",
    [
        ("Gearmotor 0.75 kW 1400 rpm n2=35 i=20",),
        ("Gearmotor 0.75 kW na=700-70 rpm",),
        ("Gearmotor 0.75 kW na=700", "Gearbox"),
        (MOTOR, "KA37 n2=70"),
    ],
)
def test_an_outputs_speed_that_is_unclear(check, parts):
    assert check(purchase(*parts, BELT, SMALL, LARGE)).outcomes == {"A": "problem"}


@pytest.mark.parametrize(
    ("notes", "driver", "either"),
    [
        (("", "motorseitig"), "40 AT10/24-2", None),
        (("machine side", ""), "40 AT10/24-2", None),
        (("", "not motor side"), "40 AT10/48-0", True),
        (("motor side", "motor side"), "40 AT10/48-0", True),
    ],
)
def test_a_note_says_which_pulley_drives(check, notes, driver, either):
    parts = [(MOTOR, ""), (BELT, ""), *zip((LARGE, SMALL), notes, strict=True)]
    fields = check(with_a_column("Note", *parts)).rows["A"].fields
    assert (fields["driver_pulley"], fields.get("either_drives")) == (driver, either)
