"""Times gammapy, numpy and iminuit on one size of the inputs: peers.py <folder>. Prints JSON."""

import json
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

import gammapy
import iminuit
import numpy as np
from folded import Spectrum
from gammapy.stats import cash_sum_cython
from scipy.special import xlogy


def measure(work: Callable[[], float]) -> dict[str, float]:
    """The median of at least three runs over two seconds, or of those that fill twelve, and the answer."""
    times: list[float] = []
    while sum(times) < (12 if len(times) < 3 else 2):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return {"Milliseconds": 1e3 * statistics.median(times), "Answer": float(answer)}


def deviance(counts: np.ndarray, model: np.ndarray) -> float:
    return 2 * np.sum(model - counts + xlogy(counts, counts / model))


def minimise(cost: Callable[..., float], start: list[float]) -> iminuit.Minuit:
    minuit = iminuit.Minuit(cost, *start)
    minuit.errordef, minuit.strategy = 1, 0
    return minuit.migrad()


def fit(spectrum: Spectrum, counts: np.ndarray, start: list[float] | None = None) -> iminuit.Minuit:
    def cost(log_norm: float, index: float) -> float:
        return deviance(counts, spectrum.model(np.exp(log_norm), index))

    return minimise(cost, start or [np.log(counts.sum() / spectrum.model(1, 2).sum()), 2])


def load_and_fit(path: Path, band: tuple[float, float] = (0.5, 7)) -> iminuit.Minuit:
    spectrum = Spectrum(path, band)
    return fit(spectrum, spectrum.counts)


def profile(spectrum: Spectrum, steps: int) -> float:
    """The mean of C over NH and the index. The grid is walked to and fro, so that each fit starts at its neighbour."""

    def cost(log_norm: float, index: float, column: float) -> float:
        return deviance(spectrum.counts, spectrum.model(np.exp(log_norm), index, column))

    minuit = iminuit.Minuit(cost, np.log(spectrum.counts.sum() / spectrum.model(1, 0.7).sum()), 0.7, 0)
    minuit.errordef, minuit.strategy = 1, 0
    minuit.fixed["index", "column"] = True
    minima = []
    for number, index in enumerate(np.linspace(0.7, 2.5, steps)):
        for column in np.linspace(0, 0.22, steps)[:: -1 if number % 2 else 1]:
            minuit.values["index", "column"] = index, column
            minima.append(minuit.migrad().fval)
    return np.mean(minima)


def main(folder: Path) -> None:
    counts, model = (np.fromfile(folder / f"{name}.f64") for name in ("counts", "model"))
    saturated = 2 * np.sum(counts - xlogy(counts, counts))
    spectrum = Spectrum(folder / "spectrum.pi")
    best = list(fit(spectrum, spectrum.counts).values)
    truth = spectrum.model(np.exp(best[0]), best[1])
    draws = 100 * len(counts) // 1_000_000

    def upper_index() -> float:
        minuit = load_and_fit(folder / "spectrum.pi").minos()
        return minuit.values["index"] + minuit.merrors["index"].upper

    def simulate() -> float:
        random = np.random.default_rng(1)
        return len([fit(small, random.poisson(truth), best) for _ in range(draws)])

    def load_table() -> float:
        return np.loadtxt(folder / "table.csv", delimiter=",", skiprows=1)[:, 2].sum()

    # More draws or points, not a larger response, make the tenfold size of a simulation or a profile.
    small = Spectrum(folder.parent / "x1/spectrum.pi")
    works = {
        "gammapy": lambda: cash_sum_cython(counts, model) - saturated,
        "numpy": lambda: deviance(counts, model),
        "Fold": lambda: spectrum.model(1, 2).sum(),
        "Fit": lambda: load_and_fit(folder / "spectrum.pi").fval,
        "Intervals": upper_index,
        "Simulations": simulate,
        "Profile": lambda: profile(small, round(3 * draws**0.5)),
        "Table": load_table,
        "Calorimeter": lambda: load_and_fit(folder / "calorimeter/spectrum.pi", (0, np.inf)).fval,
    }
    results = {name: measure(work) for name, work in works.items()}
    versions = (f"{peer.__name__} {peer.__version__}" for peer in (gammapy, np, iminuit))
    print(json.dumps({**results, "Versions": ", ".join(versions)}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
