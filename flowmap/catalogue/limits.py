"""The limits that many models share, beside the range of their own data."""

from flowmap._shared.errors import listed
from flowmap.catalogue.entry import Entry, Limit
from flowmap_kernels import measures
from flowmap_kernels.answer import JUMP
from flowmap_kernels.oil import oil_in_liquid

OIL = Limit("the oil's share of the liquid", high=0.5, measure=oil_in_liquid)
JUMPS = Limit("status", high=JUMP - 1, reason="no heat flux gives this dT, as q/h jumps over it")
UNMEASURED = Limit(
    "", high=0, measure=measures.blended_unmeasured, reason="outside the measured time fractions"
)


def limits_of(entry: Entry) -> list[Limit]:
    """Each applies only to a call that has what it measures."""
    limits = [*entry.limits, OIL, UNMEASURED]
    if entry.fluids:
        limits.append(
            Limit("other_fluid", high=0, reason=f"the fluid is not {listed(entry.fluids, 'or')}")
        )
    if entry.job == "boiling":
        limits.append(JUMPS)
    return limits
