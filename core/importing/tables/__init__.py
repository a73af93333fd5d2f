"""Users' own tables: from any file to sheets of cells, and from a sheet to checked rows."""
