"""What a workbook holds, as a library other than ours reads it."""

import io

import openpyxl

from jsscore.writers.plan import Plan


def plan_of(schedule):
    return openpyxl.load_workbook(io.BytesIO(Plan(schedule).file()))


def columns(sheet, *headings):
    header, *rows = sheet.values
    return [tuple(row[header.index(heading)] for heading in headings) for row in rows]
