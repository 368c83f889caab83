"""Prints the expected values of SampleFitTests.cs and WabsTests.cs, without any of the product's code.

With ../shared present, it first repeats the two rows for 3C 273 of reference/fits.csv as a check on itself.
"""
from pathlib import Path

import numpy as np
from astropy.io import fits
from scipy import optimize, special, stats

REPOSITORY = Path(__file__).resolve().parents[3]
CHANDRA = REPOSITORY.parent / "shared/data/chandra"

# Morrison & McCammon (1983), Table 2: the upper end of each range in keV, c0, c1 and c2.
WABS = np.array(
    [
        [0.100, 17.3, 608.1, -2150],
        [0.284, 34.6, 267.9, -476.1],
        [0.400, 78.1, 18.8, 4.3],
        [0.532, 71.4, 66.8, -51.4],
        [0.707, 95.5, 145.8, -61.1],
        [0.867, 308.9, -380.6, 294.0],
        [1.303, 120.6, 169.3, -47.7],
        [1.840, 141.3, 146.8, -31.5],
        [2.471, 202.7, 104.7, -17.0],
        [3.210, 342.7, 18.7, 0],
        [4.038, 352.2, 18.7, 0],
        [7.111, 433.9, -2.4, 0.75],
        [8.331, 629.0, 30.9, 0],
        [10.000, 701.2, 25.2, 0],
    ]
)


def transmission(energy, column):
    _, c0, c1, c2 = WABS[np.minimum(np.searchsorted(WABS[:, 0], energy), len(WABS) - 1)].T
    return np.exp(-column * 1e22 * (c0 + c1 * energy + c2 * energy**2) / energy**3 * 1e-24)


def read_matrix(rmf):
    rows = rmf["MATRIX"].data
    matrix = np.zeros((len(rows), len(rmf["EBOUNDS"].data)))
    for i, row in enumerate(rows):
        runs = list(zip(np.atleast_1d(row["F_CHAN"]), np.atleast_1d(row["N_CHAN"])))[: row["N_GRP"]]
        channels = [channel - 1 for first, length in runs for channel in range(first, first + length)]
        matrix[i, channels] = row["MATRIX"][: len(channels)]
    return matrix


def gather(channels, counts, minimum):
    groups = [[]]
    for channel in channels:
        groups[-1].append(channel)
        if counts[groups[-1]].sum() >= minimum:
            groups.append([])
    return groups[:-2] + [groups[-2] + groups[-1]]


class Spectrum:
    def __init__(self, path, low, high, background, minimum=0, file_groups=False):
        pha = fits.open(path)["SPECTRUM"]
        rmf, arf, back = (fits.open(path.parent / pha.header[key]) for key in ("RESPFILE", "ANCRFILE", "BACKFILE"))
        counts, bounds, back = pha.data["COUNTS"], rmf["EBOUNDS"].data, back["SPECTRUM"]
        wanted = (bounds["E_MAX"] > low) & (bounds["E_MIN"] < high)
        if file_groups:
            groups = np.split(np.arange(len(counts)), np.flatnonzero(pha.data["GROUPING"] == 1)[1:])
            groups = [group for group in groups if wanted[group].any()]
        else:
            groups = gather(np.flatnonzero(wanted), counts, minimum)
        binning = np.array([np.isin(np.arange(len(counts)), group) for group in groups], dtype=float)

        self.low, self.high = (rmf["MATRIX"].data[key].astype(float) for key in ("ENERG_LO", "ENERG_HI"))
        self.response = binning @ read_matrix(rmf).T * arf["SPECRESP"].data["SPECRESP"] * pha.header["EXPOSURE"]
        self.counts = binning @ counts
        self.background = binning @ back.data["COUNTS"] if background else None
        self.scale = pha.header["EXPOSURE"] * pha.header["BACKSCAL"] / back.header["EXPOSURE"] / back.header["BACKSCAL"]

    def statistic(self, column, index, norm):
        photons = norm * (self.high ** (1 - index) - self.low ** (1 - index)) / (1 - index)
        mean = self.response @ (photons * transmission((self.low + self.high) / 2, column))
        if self.background is None:
            return 2 * special.kl_div(self.counts, mean).sum()

        # The background's mean that maximises the likelihood is the positive root of a quadratic.
        a = self.scale * (1 + self.scale)
        b = (1 + self.scale) * mean - self.scale * (self.counts + self.background)
        off = (np.sqrt(b * b + 4 * a * self.background * mean) - b) / (2 * a)
        return 2 * (special.kl_div(self.counts, mean + self.scale * off) + special.kl_div(self.background, off)).sum()


def minimise(cost, start):
    return optimize.minimize(cost, start, method="Nelder-Mead", options=dict(xatol=1e-8, fatol=1e-10, maxfev=20000))


def limits(cost, best, i):
    def rise(value):
        profile = minimise(lambda others: cost(np.insert(others, i, value)), np.delete(best.x, i))
        return profile.fun - best.fun - stats.chi2.ppf(0.9, 1)

    return [optimize.brentq(rise, best.x[i], best.x[i] + side * 0.4, xtol=1e-7) for side in (-1, 1)]


def report(title, *spectra, absorbed=True):
    """Fits NH and Index in common, and a norm for each spectrum. Norms are printed in units of 1e-4."""

    def cost(p):
        column, index, *norms = p if absorbed else (0, *p)
        return sum(spectrum.statistic(column, index, 1e-4 * np.exp(x)) for spectrum, x in zip(spectra, norms))

    names = ["NH"] * absorbed + ["Index"] + ["Norm"] * len(spectra)
    best = minimise(cost, [0.2] * absorbed + [1.8] + [1.0] * len(spectra))
    print(f"{title}: {sum(len(spectrum.counts) for spectrum in spectra)} bins, statistic {best.fun:.4f}")
    for i, name in enumerate(names):
        values = [best.x[i], *limits(cost, best, i)]
        print(f"  {name}", *(f"{np.exp(x) if name == 'Norm' else x:.5f}" for x in values))


if __name__ == "__main__":
    if CHANDRA.exists():
        report("3c273 C", Spectrum(CHANDRA / "3c273.pi", 0.5, 7, False), absorbed=False)
        report("3c273 W", Spectrum(CHANDRA / "3c273.pi", 0.5, 7, True, file_groups=True))

    sample = REPOSITORY / "module/samples/source.pha"
    for name, background in ("C", False), ("W", True):
        for minimum in 0, 25:
            report(f"{name}, minimum {minimum}", Spectrum(sample, 0.5, 6.98, background, minimum))
        report(f"{name}, joint", Spectrum(sample, 0.5, 1.98, background), Spectrum(sample, 2.02, 6.98, background))

    for low, high in zip([0.03, *WABS[:-1, 0]], WABS[:, 0]):
        for energy in round(low + 0.001, 3), round(high - 0.001, 3):
            column = float(f"{energy**3:.0e}")
            print(f"wabs {energy} {column} {transmission(energy, column):.9g}")
