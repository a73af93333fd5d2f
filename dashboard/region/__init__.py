"""The Region page, and `surgeboard region`."""
