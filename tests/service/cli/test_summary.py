import io

from rich.console import Console

from schemas.examples import EXAMPLES
from service.cli.summary import print_summary
from tests.support.designs import sized
from tests.support.pictures import CONVEYOR, STEP_UP, holding_a_start, released_result


def printed(result):
    file = io.StringIO()
    print_summary(result, Console(file=file, width=400))
    return " ".join(file.getvalue().split())


def test_assumptions_stand_once_with_their_fields_before_the_checks():
    result = sized(CONVEYOR)
    text = printed(result)
    assert [each.field for each in result.assumptions] == ["acceleration_m_s2", "startup_factor"]
    for each in result.assumptions:
        assert text.index(f"{each.field} {each.message}") < text.index("Tooth shear")
    assert {text.count(warning) for warning in result.warnings} == {1}


def test_the_service_factor_is_the_one_used():
    assert "Service factor 1.3 " in printed(sized(STEP_UP))


def test_the_start_held_is_rounded_down():
    assert "Start held 2.99 × running" in printed(holding_a_start(2.999))


def test_only_bounds_say_at_most():
    assert printed(sized(CONVEYOR)).count("at most") == 2
    assert "at most" not in printed(sized())


def test_an_idler_has_its_rollers_diameter():
    assert "Tensioner roller, 70 mm" in printed(sized(EXAMPLES["layout"]))


def test_a_released_result_prints_without_what_it_lacks():
    text = printed(released_result())
    assert "Service factor 1 " in text
    assert [each for each in ("Assumed", "Start held", "at most", "None") if each in text] == []
