"""Writes docs/openapi.json."""

import json

from tests.support.designs import ROOT
from tests.support.fake_service import FakeService

FILE = ROOT / "docs" / "openapi.json"

if __name__ == "__main__":
    served = FakeService().http.get("/openapi.json").json
    FILE.write_text(json.dumps(served, indent=1, ensure_ascii=False) + "\n", "utf-8")
