import pytest

from service.tables.output.seals import SEALED, is_as_sealed, opened, seals_of

GENERAL = next(heading for heading in SEALED if heading.number_format == "General")


def part_for(value, beside):
    seal = seals_of([[value, beside]] * len(SEALED), [])[0]
    return opened(seal)[1][0]


@pytest.mark.parametrize("beside", [1.0, None, 1e300])
@pytest.mark.parametrize("number", [0, 25, -2.5, 203.40389848403316, 1e-7, 1e-300, 2e38, 1e300])
def test_a_number_of_any_size_is_as_sealed_and_another_is_not(number, beside):
    part = part_for(number, beside)
    assert is_as_sealed(repr(number), part, GENERAL)
    assert not is_as_sealed("203.405", part, GENERAL)
    assert not is_as_sealed("", part, GENERAL)


@pytest.mark.parametrize("part", ["", "41c8", "zz", "41c8000000", "7fc00000"])
def test_a_damaged_seal_vouches_for_no_number(part):
    assert is_as_sealed("25", "41c80000", GENERAL)
    assert not is_as_sealed("25", part, GENERAL)


def test_an_assumed_pass_may_be_saved_as_it_shows():
    assert is_as_sealed("pass (assumed)", part_for("pass", None), GENERAL)
    assert not is_as_sealed("pass (assumed)", part_for("fail", None), GENERAL)
