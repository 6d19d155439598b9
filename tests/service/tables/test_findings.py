import tracemalloc

import pytest

from service.tables.output.findings import findings_of
from worker.batch.entries import entry_of

UNCONFIRMED = ("columns", "unverified", "Confirm 'Machine'.")
WEAK = ("tooth_shear", "fail", "Use 50 mm.")
NO_LOAD = ("strength", "unverified", "Give a load.")


def drive(name, verdict, utilisation, *checks, chosen=()):
    checks = [("speed", "pass", "Fine."), *checks]
    result = {
        "verdict": verdict,
        "governing": {"check": "tooth_shear", "utilisation": utilisation},
        "checks": [dict(zip(("name", "status", "message"), each, strict=True)) for each in checks],
        "chosen": chosen,
    }
    return {"reference": name, "result": result}


def problem(name, kind):
    return {"reference": name, "problem": {"type": kind, "errors": [{"detail": "So it is."}]}}


def found(rows):
    return findings_of(entry_of({"index": at, "row": at + 2} | row) for at, row in enumerate(rows))


def test_failures_come_first_and_the_worst_of_them_first():
    findings = found(
        [
            problem("screw", "no-drive"),
            problem("chain", "other-drive"),
            problem(None, "invalid-request"),
            drive("open", "incomplete", None, NO_LOAD),
            drive("good", "pass", 0.6),
            drive("weak", "fail", 1.1, WEAK, UNCONFIRMED),
            drive("weakest", "fail", 3.3, WEAK),
        ]
    )
    assert [tuple(each.model_dump().values()) for each in findings.findings] == [
        (6, "weakest", "fail", 3.3, "Use 50 mm."),
        (5, "weak", "fail", 1.1, "Use 50 mm."),
        (3, "open", "incomplete", None, "Give a load."),
        (2, "Row 4", "problem", None, "So it is."),
        (1, "chain", "other_drive", None, "So it is."),
        (0, "screw", "no_drive", None, "So it is."),
    ]
    assert (list(findings.counts.values()), findings.more) == ([2, 1, 1, 1, 1], 0)


def test_many_that_wait_only_for_the_confirmation_are_said_once():
    waiting = [drive(f"D{n}", "incomplete", 0.5, UNCONFIRMED) for n in range(200)]
    findings = found([*waiting, drive("open", "incomplete", None, NO_LOAD, UNCONFIRMED)])
    assert [each.name for each in findings.findings] == ["open", "D0, D1, D2 and 197 more"]
    assert findings.findings[1].remedy.endswith("Confirm 'Machine'.")
    assert (findings.counts["incomplete"], findings.unconfirmed, findings.more) == (201, 200, 0)
    assert [each.name for each in found(waiting[:2]).findings] == ["D0", "D1"]


@pytest.mark.slow
def test_a_long_list_keeps_its_worst_of_each_kind_in_little_memory():
    def rows():
        for n in range(10_000):
            yield drive(f"D{n}", "fail", 1 + n / 1000, WEAK)
        yield problem("chain", "other-drive")

    found([problem("first", "no-drive")])  # This builds the models' validators.
    tracemalloc.start()
    findings = found(rows())
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    names = [f"D{n}" for n in range(9999, 9949, -1)]
    assert [each.name for each in findings.findings] == [*names, "chain"]
    assert (findings.more, peak_bytes < 500_000) == (9950, True)


def test_what_was_chosen_is_counted_by_field():
    rows = [drive("a", "pass", 0.5, chosen=["width_mm"]), drive("b", "pass", 0.5, chosen=None)]
    rows.append(drive("c", "fail", 2, WEAK, chosen=["family", "width_mm"]))
    assert found(rows).chosen == {"width_mm": 2, "family": 1}
