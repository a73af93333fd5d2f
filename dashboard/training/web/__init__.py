"""A live exercise over HTTP: who may come in, the routes, and the two pages for phones."""
