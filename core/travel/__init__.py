"""Places on the globe and the minutes between them."""
