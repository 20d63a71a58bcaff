"""Rewrite the generated tables of the docs. The argument is the folder of measurements, if any."""

import sys
import warnings
from pathlib import Path

import flowmap as fm
from flowmap._shared.types import Mode
from flowmap.cli.output import drawing
from flowmap.scoring.assessment import percentage
from validation import peers, published, reference
from validation.pages import ROOT, rewrite, table

MEASUREMENTS: dict[str, Mode] = {
    "r134a_boiling": "boiling",
    "ammonia_boiling": "boiling",
    "air_water_pressure_gradient": "adiabatic",
    "minichannel_pressure_gradient": "condensation",
    "air_water_regimes": "adiabatic",
}
SHARES = {"mad": "MAD", "bias": "bias", "within_20": "±20%", "within_30": "±30%"}
SHARES |= {"hit_rate": "as observed", "out_of_range": "out of range"}
PAGE = "docs/validation.md"


def measurements(folder: Path) -> None:
    for name, mode in MEASUREMENTS.items():
        found = fm.assess(folder / f"{name}.csv", mode=mode)
        scores = [(f"`{score['model']}`", score) for score in found]
        if found.measured == "regime":
            later = fm.assess(folder / f"{name}.csv", mode=mode, annular_level=0.35)[0]
            scores.insert(0, (f"`{later['model']}`, `annular_level=0.35`", later))
        shares = [share for share in SHARES if share in found[0]]
        rows = [[label, s["n"], *(percentage(s, share) for share in shares)] for label, s in scores]
        rewrite(PAGE, name, table(["model", "n", *map(SHARES.__getitem__, shares)], rows))
        with drawing(ROOT / "figures" / f"{name}.png") as figure:
            found.plot(figure)


def properties(folder: Path) -> None:
    errors = published.r417a_errors(folder)
    rows = [(name, len(e), f"{e.mean():.1%}", f"{e.max():.1%}") for name, e in errors.items()]
    rewrite(PAGE, "r417a", table(["property", "n", "mean error", "worst"], rows))


def main() -> None:
    warnings.simplefilter("ignore", fm.RangeWarning)
    rewrite("docs/models.md", "models", reference.models())
    rewrite("docs/architecture.md", "loop", reference.loop())
    rewrite("docs/api.md", "api", reference.api())
    rewrite(
        "docs/fluids.md",
        "mixing",
        table(["property", "rule", "mean error", "worst"], peers.mixing_errors()),
    )
    rows: list[tuple[str, ...]] = [
        (f"`{m}`", case, f"{a:g}", f"{b:.4g}") for m, case, a, b in published.examples()
    ]
    rewrite(PAGE, "examples", table(["model", "case", "published", "flowmap"], rows))
    rows = [
        (f"`{found[0][0]}`", f"`{found[0][1]}`", *(row[2] for row in found), found[0][3])
        for found in zip(*map(peers.differences, peers.DIAMETERS), strict=True)
    ]
    rewrite(
        PAGE,
        "peers",
        table(["model", "peer", *(f"{D * 1e3:g} mm" for D in peers.DIAMETERS), "why"], rows),
    )
    means = []
    for tube in published.TUBE_MEANS:
        local = None if tube.tube == "corrugated" else published.tube_mean_ratios(tube, None)
        ratios = (published.tube_mean_ratios(tube), local)
        means.append(
            [
                tube.fluid,
                tube.tube,
                *("" if r is None else f"{r.min():.2f}–{r.max():.2f}" for r in ratios),
            ]
        )
    rewrite(
        PAGE,
        "means",
        table(["fluid", "tube", "`cieslinski`", "`wojtan` or `thome_microfin`"], means),
    )

    folder = Path(sys.argv[1]) if sys.argv[1:] else published.DATA
    if folder.is_dir():
        measurements(folder)
        properties(folder)
    else:
        print(f"There is no folder {folder}, so the tables of measurements stay as they are.")


if __name__ == "__main__":
    main()
