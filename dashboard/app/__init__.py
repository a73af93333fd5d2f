"""What every feature stands on, and the shell and server that put them together."""
