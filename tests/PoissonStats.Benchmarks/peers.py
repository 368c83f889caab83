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
from astropy.io import fits
from gammapy.stats import cash_sum_cython
from scipy import sparse
from scipy.special import xlogy


def measure(work: Callable[[], float]) -> dict[str, float]:
    """The median of at least three warm runs over two seconds, and the answer."""
    answer, times = work(), []
    while len(times) < 3 or sum(times) < 2:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return {"Milliseconds": 1e3 * statistics.median(times), "Answer": float(answer)}


def deviance(counts: np.ndarray, model: np.ndarray) -> float:
    return 2 * np.sum(model - counts + xlogy(counts, counts / model))


class Spectrum:
    """The channels from 0.5 to 7 keV, with a power law folded through a sparse response."""

    def __init__(self, path: Path) -> None:
        channels, header = fits.getdata(path, "SPECTRUM", header=True)
        area = fits.getdata(path.parent / header["ANCRFILE"], "SPECRESP")["SPECRESP"]
        with fits.open(path.parent / header["RESPFILE"]) as response:
            rows, bounds = response["MATRIX"].data, response["EBOUNDS"].data
            lowest = response["MATRIX"].header.get("TLMIN4", 1)
            kept = (bounds["E_MAX"] > 0.5) & (bounds["E_MIN"] < 7)
            self.low = rows["ENERG_LO"].astype(float)
            self.high = rows["ENERG_HI"].astype(float)
            first, length, values = (np.hstack(list(rows[name])) for name in ("F_CHAN", "N_CHAN", "MATRIX"))
            row = np.repeat(np.repeat(np.arange(len(rows)), rows["N_GRP"]), length)
        column = np.arange(len(values)) + np.repeat(first - lowest - (np.cumsum(length) - length), length)
        weights = values.astype(float) * area[row] * header["EXPOSURE"]
        shape = len(kept), len(self.low)
        self.matrix = sparse.csr_matrix((weights, (column, row)), shape)[kept]
        self.counts = channels["COUNTS"][kept].astype(float)

    def model(self, norm: float, index: float) -> np.ndarray:
        rise = 1 - index
        return self.matrix @ (norm * (self.high**rise - self.low**rise) / rise)

    def fit(self, counts: np.ndarray, start: list[float] | None = None) -> iminuit.Minuit:
        def cost(log_norm: float, index: float) -> float:
            return deviance(counts, self.model(np.exp(log_norm), index))

        start = start or [np.log(counts.sum() / self.model(1, 2).sum()), 2]
        minuit = iminuit.Minuit(cost, *start)
        minuit.errordef, minuit.strategy = 1, 0
        return minuit.migrad()


def main(folder: Path) -> None:
    counts, model = (np.fromfile(folder / f"{name}.f64") for name in ("counts", "model"))
    saturated = 2 * np.sum(counts - xlogy(counts, counts))
    spectrum = Spectrum(folder / "spectrum.pi")
    best = list(spectrum.fit(spectrum.counts).values)
    truth = spectrum.model(np.exp(best[0]), best[1])
    draws = 100 * len(counts) // 1_000_000

    def load_and_fit() -> iminuit.Minuit:
        loaded = Spectrum(folder / "spectrum.pi")
        return loaded.fit(loaded.counts)

    def upper_index() -> float:
        fit = load_and_fit().minos()
        return fit.values["index"] + fit.merrors["index"].upper

    def simulate() -> float:
        random = np.random.default_rng(1)
        return len([small.fit(random.poisson(truth), best) for _ in range(draws)])

    def load_table() -> float:
        return np.loadtxt(folder / "table.csv", delimiter=",", skiprows=1)[:, 2].sum()

    # More draws, not a larger response, make the simulation's tenfold size.
    small = Spectrum(folder.parent / "x1/spectrum.pi")
    works = {
        "gammapy": lambda: cash_sum_cython(counts, model) - saturated,
        "numpy": lambda: deviance(counts, model),
        "Fold": lambda: spectrum.model(1, 2).sum(),
        "Fit": lambda: load_and_fit().fval,
        "Intervals": upper_index,
        "Simulations": simulate,
        "Table": load_table,
    }
    results = {name: measure(work) for name, work in works.items()}
    versions = (f"{peer.__name__} {peer.__version__}" for peer in (gammapy, np, iminuit))
    print(json.dumps({**results, "Versions": ", ".join(versions)}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
