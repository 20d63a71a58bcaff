"""The search for the parameters and the blur that give a map its least Brier score.

The score is a step function of them, so the search is Nelder and Mead's, which needs no slopes. It
moves in steps from the start, of which one is about a factor e on a parameter or on the blur.
"""

from collections.abc import Callable, Sequence
from itertools import combinations, product
from math import exp, log
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

LEAST_BLUR, MOST_BLUR = 0.01, 3.0
FIRST_STEP, FURTHEST = 0.3, 4.0
GRAIN = 0.002  # steps that agree to this are one trial, so that the folds can share their trials
PULL = 1e-4  # toward the start, so that a parameter on which the score is silent stays there
PROBE = log(1.3)  # how far a parameter is moved to see whether the observations object


class Parameter(NamedTuple):
    name: str
    start: float
    is_positive: bool  # whether it is moved by factors, and so keeps its sign

    def at(self, step: float) -> float:
        if self.is_positive:
            return self.start * exp(step)
        return self.start + (abs(self.start) or 1.0) * step


class Trial(NamedTuple):
    options: dict[str, float]
    blur: float


class Search:
    """`scores` gives each row's Brier score in a trial. The last of the steps is the blur's."""

    def __init__(
        self, parameters: Sequence[Parameter], blur: float, scores: Callable[[Trial], np.ndarray]
    ) -> None:
        self.parameters, self._first_blur, self._scores = parameters, blur, scores
        self._tried: dict[tuple[float, ...], np.ndarray] = {}

    def trial(self, steps: np.ndarray) -> Trial:
        options = {p.name: p.at(float(s)) for p, s in zip(self.parameters, steps, strict=False)}
        return Trial(options, self._first_blur * exp(steps[-1]))

    def scores(self, steps: np.ndarray) -> np.ndarray:
        key = tuple(np.round(steps / GRAIN))
        if key not in self._tried:
            self._tried[key] = self._scores(self.trial(GRAIN * np.array(key)))
        return self._tried[key]

    def best_for(self, rows: np.ndarray) -> np.ndarray:
        """Always from the start. From the fit to all rows, a fold would keep what the rows that it
        leaves out have taught that fit."""

        def cost(steps: np.ndarray) -> float:
            return self.scores(steps)[rows].mean() + PULL * np.abs(steps[:-1]).sum()

        count = len(self.parameters)
        of_blur = (log(LEAST_BLUR / self._first_blur), log(MOST_BLUR / self._first_blur))
        bounds = [(-FURTHEST, FURTHEST)] * count + [of_blur]
        steps = np.zeros(count + 1)
        # A simplex can collapse short of the minimum, so a second one starts where it ended.
        for _ in range(2 if count else 1):
            inward = np.where(steps < 0, FIRST_STEP, -FIRST_STEP)
            simplex = np.vstack([steps, steps + np.diag(inward)])
            options = {"initial_simplex": simplex, "xatol": 5 * GRAIN, "fatol": 1e-4}
            steps = minimize(cost, steps, method="Nelder-Mead", bounds=bounds, options=options).x
        return steps

    def loose(self, best: np.ndarray, rows: np.ndarray) -> list[str]:
        """The parameters that can be moved, alone or in pairs, with no clearly worse score."""
        places = range(len(self.parameters))
        loose = {k for k in places if not self._is_bracketed(best, rows, [k])}
        for pair in combinations([k for k in places if k not in loose], 2):
            if not self._is_bracketed(best, rows, list(pair)):
                loose.update(pair)
        return [self.parameters[k].name for k in sorted(loose)]

    def _is_bracketed(self, best: np.ndarray, rows: np.ndarray, moving: list[int]) -> bool:
        """Each move must cost half a wrong label, and more than the rows' scatter explains."""
        for moves in product((-PROBE, PROBE), repeat=len(moving)):
            moved = best.copy()
            moved[moving] += moves
            losses = (self.scores(moved) - self.scores(best))[rows]
            if losses.sum() < max(1.0, 1.5 * np.linalg.norm(losses)):
                return False
        return True
