"""What tools/make_register.py makes of each source."""
