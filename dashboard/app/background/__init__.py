"""Work beside the page, on threads and in worker processes. It imports no widget."""
