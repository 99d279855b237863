import io
from dataclasses import replace

import openpyxl

from app.domain.transfer import Findings
from app.files import formats


def read(data, **options):
    options = formats.ReadOptions(**{"max_bytes": 10**7, "max_unpacked_bytes": 10**7} | options)
    file, findings = io.BytesIO(data.encode() if isinstance(data, str) else data), Findings()
    return [replace(r, row=0) for r in formats.read(file, options, findings).records], findings


def workbook(*sheets, number_format=None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if number_format:
        sheet.cell(sheet.max_row, 2).number_format = number_format
    book.save(file)
    return file.getvalue()
