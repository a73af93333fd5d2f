"""Maps and tables as plain data or HTML, for the pages and the exports alike."""
