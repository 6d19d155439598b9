"""What the page needs to know of a file is in fields, so that any message can be reworded."""

import io

import openpyxl
import pytest

from tests.support.batches import HEADER

DRIVE = "Rührwerk,AT10,brecoflex,25,25,625,800,4"
TEXT = f"{HEADER}\n{DRIVE}\n"


def two_sheets():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name in ("Line 1", "Line 2"):
        sheet = book.create_sheet(name)
        sheet.append(HEADER.split(","))
        sheet.append(DRIVE.split(","))
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "query", "status", "pointer"),
    [
        (two_sheets(), "", 422, "/sheet"),
        (two_sheets(), "sheet=Line 3", 422, "/sheet"),
        (TEXT.encode(), "encoding=klingon", 400, "/encoding"),
        (TEXT.encode("cp1252"), "encoding=utf-8", 400, "/encoding"),
        (TEXT.replace("Rührwerk", "насос").encode("cp1251"), "", 400, "/encoding"),
    ],
    ids=["two sheets", "no such sheet", "unknown encoding", "wrong encoding", "too little text"],
)
def test_a_fault_points_at_the_option_that_would_mend_it(service, content, query, status, pointer):
    reply = service.http.post("/v1/batches/preview", data=content, query_string=query)
    assert (reply.status_code, reply.json["errors"][0]["pointer"]) == (status, pointer)


@pytest.mark.parametrize(("encoding", "guessed"), [("utf-8", None), ("cp1252", "cp1252")])
def test_a_guessed_encoding_is_named(service, encoding, guessed):
    reply = service.http.post("/v1/batches/preview", data=TEXT.encode(encoding))
    assert reply.json["guessed_encoding"] == guessed


def test_only_a_column_that_a_mapping_would_settle_has_a_doubt(service):
    content = f"{HEADER},width_mm [kg],Peak torque\n{DRIVE},25,300\n"
    *_, width, peak = service.http.post("/v1/batches/preview", data=content).json["columns"]
    assert (width["use"], width["doubt"], peak["use"]) == ("unclear", None, "unclear")
    assert peak["message"].startswith(f"{peak['doubt']} Give its field in the option columns")
