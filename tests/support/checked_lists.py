"""Checks a list in this process, as a user does who confirms its preview."""

from dataclasses import replace

from service.tables.model import ReadOptions
from service.tables.preview import preview
from service.tables.reading import open_table
from tests.support.sheets import result_of


class CheckedList:
    def __init__(self, path, *, confirmed=True, **options):
        options = ReadOptions(**{"max_rows": 10**4, "max_unpacked_bytes": 10**7} | options)
        options = replace(options, task="check")
        if confirmed:
            options = replace(options, columns=preview(path, options).mapping)
        with open_table(path, options) as self.table:
            self.rows = {row.fields.get("reference"): row for row in self.table.rows}

    @property
    def outcomes(self):
        """Each drive's verdict, or the type of its problem."""
        return {name: self._outcome(row) for name, row in self.rows.items()}

    @staticmethod
    def _outcome(row):
        if row.problem:
            return row.problem["type"].replace("invalid-request", "problem")
        result = result_of(row)
        return result.verdict if result else "invalid"

    def percent(self, name):
        return round(100 * result_of(self.rows[name]).governing.utilisation)

    def fault(self, name):
        return " ".join(error["detail"] for error in self.rows[name].problem["errors"])
