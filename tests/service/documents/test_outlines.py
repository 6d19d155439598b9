"""The belt's back and tooth tips, flanges, open belts and geometry alone, read back from files."""

import io
import math
import re
from xml.etree import ElementTree

import pytest
from ezdxf import recover
from pytest import approx

from schemas.examples import EXAMPLES
from service.documents import DOCUMENTS
from tests.support.designs import ROLLER_TABLE, changed, sized
from tests.support.pictures import REQUESTS, released_result

BACK_IDLERS = REQUESTS["omega"]
MIRRORED = BACK_IDLERS | {
    "pulleys": [each | {"x_mm": -each["x_mm"]} for each in BACK_IDLERS["pulleys"]]
}
CLOSED = {name: EXAMPLES[name] for name in ("roller-table", "conveyor", "linear", "layout")} | {
    "back idlers": BACK_IDLERS,
    "mirrored": MIRRORED,
    "cramped": REQUESTS["cramped"],
}
OMEGA = changed(EXAMPLES["linear"], arrangement="omega", driver_teeth=30, outside_idler_mm=150)
UNLISTED = {"geometry_only": True, "pitch_mm": 2.032, "driver_teeth": 20, "centre_distance_mm": 61}
LINES = {"BELT_PITCH_LINE": "belt", "BELT_BACK": "belt-back", "BELT_TOOTH_TIPS": "belt-tooth-tips"}


def on_layer(result, layer):
    drawing, audit = recover.read(io.BytesIO(DOCUMENTS["dxf"].render(result)))
    assert (audit.errors, audit.fixes) == ([], [])
    return list(drawing.modelspace().query(f"*[layer=='{layer}']"))


def arcs(line):
    return [part.dxf for part in line.virtual_entities() if part.dxftype() == "ARC"]


def length_mm(line):
    straight = [part.dxf for part in line.virtual_entities() if part.dxftype() == "LINE"]
    return sum(each.start.distance(each.end) for each in straight) + sum(
        each.radius * math.radians((each.end_angle - each.start_angle) % 360) for each in arcs(line)
    )


def picture(result):
    return ElementTree.fromstring(DOCUMENTS["svg"].render(result))


def paths(root, name):
    return [each.get("d") for each in root.findall(f"*[@class='{name}']")]


def test_the_layouts_run_in_both_senses():
    assert {sized(each).geometry.clockwise for each in (BACK_IDLERS, MIRRORED)} == {False, True}


@pytest.mark.parametrize("name", CLOSED)
def test_a_closed_belts_faces_differ_from_its_pitch_line_by_one_turn_of_their_offset(name):
    result = sized(CLOSED[name])
    (pitch,), (back,), (tips,) = (on_layer(result, layer) for layer in LINES)
    assert back.closed
    assert tips.closed
    assert (length_mm(back) - length_mm(pitch), length_mm(pitch) - length_mm(tips)) == approx(
        (
            math.tau * result.belt.pitch_line_to_back_mm,
            math.tau * result.belt.pitch_line_to_tooth_tips_mm,
        )
    )
    for pulley, on_back, on_tips in zip(
        result.geometry.pulleys, arcs(back), arcs(tips), strict=True
    ):
        for arc in (on_back, on_tips):
            assert tuple(arc.center.vec2) == approx((pulley.x_mm, pulley.y_mm), abs=1e-6)
        assert 2 * max(on_back.radius, on_tips.radius) == approx(pulley.diameter_over_belt_mm)


@pytest.mark.parametrize("layout", [BACK_IDLERS, MIRRORED])
def test_the_back_lies_on_a_back_idler_and_the_teeth_point_away(layout):
    # T5 is 2.2 mm thick, and the rollers have 40 mm.
    (back,), (tips,) = (on_layer(sized(layout), each) for each in ("BELT_BACK", "BELT_TOOTH_TIPS"))
    assert [arcs(line)[n].radius for line in (back, tips) for n in (1, 4)] == approx(
        [20, 20, 22.2, 22.2]
    )


@pytest.mark.parametrize("request_", [*CLOSED.values(), OMEGA])
def test_the_drawing_has_the_dxfs_lines(request_):
    result = sized(request_)
    root = picture(result)
    scale, drawn, expected = float(root.get("data-px-per-mm")), [], []
    for layer, name in LINES.items():
        (line,), (path,) = on_layer(result, layer), paths(root, name)
        points = [complex(*map(float, step.split()[-2:])) for step in re.split("[MLA]", path)[1:]]
        drawn += points[:-1] if line.closed else points
        expected += [complex(x, -y) * scale for x, y in line.get_points("xy")]
        assert [float(radius) for radius in re.findall(r"A(\S+)", path)] == approx(
            [arc.radius * scale for arc in arcs(line)], abs=0.01
        )
    assert [p - drawn[0] for p in drawn] == approx([p - expected[0] for p in expected], abs=0.02)


@pytest.mark.parametrize("geometry_only", [None, True])
def test_an_omega_belt_is_open_and_leads_from_clamp_to_clamp(geometry_only):
    result = sized(OMEGA, geometry_only=geometry_only)
    belt, ((left, y), (right, _)) = result.belt, result.geometry.clamps_mm
    # The idlers are under the track, so the back faces down.
    rises_mm = (0, -belt.pitch_line_to_back_mm, belt.pitch_line_to_tooth_tips_mm)
    for layer, rise_mm in zip(LINES, rises_mm, strict=True):
        (line,) = on_layer(result, layer)
        points = line.get_points("xy")
        assert not line.closed
        assert (*points[0], *points[-1]) == approx((left, y + rise_mm, right, y + rise_mm))
        # Half a turn one way and two quarters the other cancel.
        assert length_mm(line) == approx(belt.length_mm)
    assert [arc.radius for arc in arcs(on_layer(result, "BELT_BACK")[0])][::2] == approx([75, 75])
    root = picture(result)
    assert len(paths(root, "clamp")) == 2
    assert "over clamps" in "".join(root.itertext())


def test_a_flange_is_drawn_only_on_the_pulley_that_has_one():
    result = sized()
    first, second = result.geometry.pulleys
    first.flange_diameter_mm, second.flange_diameter_mm = None, 160
    (flange,) = on_layer(result, "FLANGES")
    assert (*flange.dxf.center.vec2, flange.dxf.radius) == approx((625, 0, 80))
    root = picture(result)
    (path,), scale = paths(root, "flange"), float(root.get("data-px-per-mm"))
    left_px = float(path[1:].split()[0])
    assert left_px / scale == approx(250 / math.tau + 625 - 80, abs=0.02)
    x, _, width, _ = map(float, root.get("viewBox").split())
    assert x + width > left_px + 160 * scale


@pytest.mark.parametrize(
    ("member", "layer"),
    [("pitch_line_to_back_mm", "BELT_BACK"), ("pitch_line_to_tooth_tips_mm", "BELT_TOOTH_TIPS")],
)
def test_only_the_face_without_a_figure_is_left_out(member, layer):
    result = sized()
    setattr(result.belt, member, None)
    assert [each for each in LINES if not on_layer(result, each)] == [layer]
    assert [each for each, name in LINES.items() if not paths(picture(result), name)] == [layer]


def test_a_released_result_has_its_pitch_line_alone():
    counts = [len(on_layer(released_result(), layer)) for layer in (*LINES, "FLANGES")]
    assert counts == [1, 0, 0, 0]


@pytest.mark.parametrize(
    "request_", [*CLOSED.values(), OMEGA, UNLISTED, changed(ROLLER_TABLE, width_mm=None)]
)
def test_a_drawing_of_geometry_alone_says_so_and_never_pass(request_):
    text = " ".join(picture(sized(request_, geometry_only=True)).itertext())
    assert "(geometry only)" in text
    assert not re.search("pass|None", text)


def test_a_pitch_that_the_catalogue_lacks_is_named_and_has_no_faces():
    # 20 teeth round the pulleys, and 30 in each span.
    result = sized(UNLISTED)
    assert "pitch 2.032 mm, 80 teeth, 162.56 mm" in "".join(picture(result).itertext())
    (pitch,), back, tips = (on_layer(result, layer) for layer in LINES)
    assert (length_mm(pitch), back, tips) == (approx(162.56), [], [])
