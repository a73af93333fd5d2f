"""The priced network: a bound on every plan, and routes from its prices."""
