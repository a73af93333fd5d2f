"""Surgeboard's own files: incidents as JSON and as a workbook, plans, and the samples."""
