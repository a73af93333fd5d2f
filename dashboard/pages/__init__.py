"""One module a page; each is a short list of components."""
