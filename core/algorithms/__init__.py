"""The planning methods. `registry` lists them; `solving` runs one and has it scored."""
