"""Size and rate the two-phase length of a condenser or an evaporator tube."""
