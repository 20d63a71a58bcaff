"""The table of models and the API reference, from the catalogue and the docstrings."""

import inspect
import re
from typing import Any

import flowmap as fm
import flowmap.jit
from flowmap.catalogue import JOBS, Model
from flowmap.lab.assessing import Assessment
from flowmap.lab.fitting import TimeFractionFit
from flowmap.lab.rig.reducing import Reduction
from flowmap.predict import results
from flowmap.predict.factors import EnhancementFactors
from flowmap.tube.result import TubeResult
from validation.pages import table

_TITLES = {
    "map": "Maps",
    "condensation": "Condensation",
    "boiling": "Boiling",
    "pressure_gradient": "Pressure gradient",
    "void_fraction": "Void fraction",
}
_RETURNED = (
    results.Result,
    results.Classification,
    results.Condensation,
    results.Boiling,
    results.PressureGradient,
    EnhancementFactors,
    TubeResult,
    Assessment,
    TimeFractionFit,
    Reduction,
)


def _inputs(model: Model) -> str:
    names = [name for name in ("D", "G", "x") if model._takes(name)]
    if model._takes("dT"):
        names += ["dT or q"] * model._needs_drive
    else:
        names += ["q"] * model._takes("q")
    options = [f"`{option.name}`: {option}" for option in model._options]
    return "<br>".join([", ".join(names), " ".join(model.properties), *options])


def models() -> str:
    parts = []
    for job, entries in JOBS.items():
        rows = [
            (
                f"`{m.name}`" + (" (default)" if m._default_for else ""),
                m.summary + ("" if job == "void_fraction" else f". Fits: {', '.join(m._fits)}"),
                _inputs(m),
                m.range,
                m.checked,
                m.reference,
            )
            for m in entries.values()
        ]
        header = ("model", "what it is", "inputs", "range", "equations checked", "reference")
        parts.append(f"### {_TITLES[job]}\n\n{table(header, rows)}")
    return "\n\n".join(parts)


def _signature(name: str, function: Any) -> str:
    parameters = inspect.signature(function).parameters.values()
    plain = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return f"{name}{inspect.Signature(plain)}"


def _entry(name: str, thing: Any, made_by_users: bool = True) -> str:
    lines = [f"### `{name}`"]
    if made_by_users and not (inspect.isclass(thing) and issubclass(thing, Exception | str)):
        lines.append(f"```text\n{_signature(name, thing)}\n```")
    lines.append(inspect.cleandoc(thing.__doc__))
    members = []
    for member, value in vars(thing).items() if inspect.isclass(thing) else ():
        function = getattr(value, "fget", getattr(value, "func", value))
        if member[0] != "_" and inspect.isfunction(function) and function.__doc__:
            label = _signature(member, function) if function is value else member
            members.append(f"- `{label}`: {' '.join(function.__doc__.split())}")
    return "\n\n".join(filter(None, [*lines, "\n".join(members)]))


def api() -> str:
    public = {f"fm.{name}": getattr(fm, name) for name in fm.__all__ if name[0] != "_"}
    public |= {f"flowmap.jit.{name}": getattr(flowmap.jit, name) for name in flowmap.jit.__all__}
    parts = ["## Functions", *(_entry(n, f) for n, f in public.items() if inspect.isfunction(f))]
    parts.append("## Classes")
    parts += [_entry(n, c, c is not fm.FlowMap) for n, c in public.items() if inspect.isclass(c)]
    parts.append("## What the functions return")
    parts += [_entry(kind.__name__, kind, made_by_users=False) for kind in _RETURNED]
    return re.sub(r"docs/(\w+\.md)", r"[\1](\1)", "\n\n".join(parts))
