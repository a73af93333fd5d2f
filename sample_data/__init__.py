"""The samples' files, and no code. `core/formats/samples.py` lists them."""
