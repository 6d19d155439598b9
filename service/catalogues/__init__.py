"""Catalogues as files: JSON, a workbook of tables, or the data sheet of one belt."""

from service.catalogues.data_sheet_output import blank_data_sheet
from service.catalogues.reading import MOST_CATALOGUE_BYTES, read_catalogue
from service.catalogues.tables_output import workbook_of

__all__ = ["MOST_CATALOGUE_BYTES", "blank_data_sheet", "read_catalogue", "workbook_of"]
