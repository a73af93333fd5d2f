"""The workbook in which a scribe logs an exercise, and which carries that exercise with it."""
