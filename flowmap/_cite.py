"""`cite`."""

from collections.abc import Iterator
from typing import Any

from flowmap import catalogue
from flowmap._shared.errors import InputError, did_you_mean
from flowmap.catalogue.bibtex import bibtex
from flowmap.catalogue.entry import Entry
from flowmap.catalogue.model import Model
from flowmap.catalogue.own import cited_entry
from flowmap.maps.comparison import Comparison, study_of
from flowmap.maps.flow_map import FlowMap, chart_of
from flowmap.predict.factors import EnhancementFactors
from flowmap.predict.results import Result, evaluation_of
from flowmap.properties.state import Saturation, data_of
from flowmap.scoring.assessment import Assessment, entries_of
from flowmap.tube.result import TubeResult, models_of


def cite(*things: Any) -> str:
    """BibTeX for the models behind some results, and for the property libraries.

    An entry has a title or a DOI only where flowmap's sources gave one, so complete the others
    from the journal.

    Parameters:
        things: results, maps, tubes, comparisons, assessments and calibrations; or models, by
            their names or as functions.

    Returns:
        The text of a `.bib` file.

    Example:
        >>> print(fm.cite("shah_1979").splitlines()[0])
        @article{shah1979p547,
    """
    states = [evaluation_of(t).data if isinstance(t, Result) else None for t in things]
    states = [
        data_of(t) if isinstance(t, Saturation) else s for t, s in zip(things, states, strict=True)
    ]
    all_own = bool(things) and all(state and state.kind.origin is None for state in states)
    plans = [evaluation_of(thing).plan for thing in things if isinstance(thing, Result)]
    blended = any({"tf", "tf_a"} & set(plan.names) for plan in plans)
    return bibtex(_entries(things), not all_own, blended)


def _entries(thing: Any) -> Iterator[Entry]:
    if isinstance(thing, Result | FlowMap):
        probe = evaluation_of(thing) if isinstance(thing, Result) else chart_of(thing).probe
        yield probe.plan.entry
        yield from filter(None, [catalogue.JOBS["map"].get(probe.plan.entry.own_map)])
    elif isinstance(thing, TubeResult):
        yield from models_of(thing)
    elif isinstance(thing, Comparison):
        yield from (entry for field in study_of(thing).fields.values() for entry in field.entries)
    elif isinstance(thing, Assessment):
        yield from entries_of(thing)
    elif isinstance(thing, Model):
        yield catalogue.entry(thing.job, thing.name)
    elif isinstance(thing, str | EnhancementFactors):
        name, names = getattr(thing, "model", thing), [entry.name for entry in catalogue.ENTRIES]
        if name not in names:
            raise InputError(f"There is no model {name!r}.{did_you_mean(name, names)}")
        yield from (entry for entry in catalogue.ENTRIES if entry.name == name)
    elif isinstance(thing, list | tuple):
        yield from (entry for item in thing for entry in _entries(item))
    elif catalogue.is_own(thing):
        yield cited_entry(thing)
    elif not isinstance(thing, Saturation):
        raise InputError(f"cite takes results and models, and {thing!r:.60} is neither.")
