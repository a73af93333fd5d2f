"""From grids and a mapping to tables. The same grids and mapping give the same result."""
