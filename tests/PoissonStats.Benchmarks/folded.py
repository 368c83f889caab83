"""A spectrum and its response as numpy and scipy see them, for the peers and for drawing inputs."""

from pathlib import Path

import numpy as np
from astropy.io import fits
from scipy import sparse

# Morrison & McCammon 1983, table 2: the top of each range in keV, and its three coefficients.
WABS = np.array(
    [
        (0.100, 17.3, 608.1, -2150),
        (0.284, 34.6, 267.9, -476.1),
        (0.400, 78.1, 18.8, 4.3),
        (0.532, 71.4, 66.8, -51.4),
        (0.707, 95.5, 145.8, -61.1),
        (0.867, 308.9, -380.6, 294.0),
        (1.303, 120.6, 169.3, -47.7),
        (1.840, 141.3, 146.8, -31.5),
        (2.471, 202.7, 104.7, -17.0),
        (3.210, 342.7, 18.7, 0),
        (4.038, 352.2, 18.7, 0),
        (7.111, 433.9, -2.4, 0.75),
        (8.331, 629.0, 30.9, 0),
        (np.inf, 701.2, 25.2, 0),
    ]
)


def unit_depth(energy: np.ndarray) -> np.ndarray:
    _, c0, c1, c2 = WABS[np.searchsorted(WABS[:, 0], energy, side="right")].T
    return 0.01 * (c0 + c1 * energy + c2 * energy**2) / energy**3


def read_matrix(unit: fits.BinTableHDU, channels: int, area: np.ndarray) -> sparse.csc_matrix:
    """The file's rows are the columns of a compressed matrix, so nothing needs sorting."""
    rows = unit.data
    first, length = (np.hstack(list(rows[name])).astype(np.int32) for name in ("F_CHAN", "N_CHAN"))
    values = np.concatenate(list(rows["MATRIX"]), dtype=float)
    ends = np.cumsum(length, dtype=np.int32)
    channel = np.repeat(first - unit.header.get("TLMIN4", 1) - (ends - length), length)
    channel += np.arange(len(values), dtype=np.int32)
    starts = np.concatenate([[0], ends])[np.concatenate([[0], np.cumsum(rows["N_GRP"])])]
    values *= np.repeat(area, np.diff(starts))
    return sparse.csc_matrix((values, channel, starts), (channels, len(rows)))


class Spectrum:
    """The channels that reach into a band, with an absorbed power law folded through a sparse response."""

    def __init__(self, path: Path, band: tuple[float, float] = (0.5, 7)) -> None:
        channels, header = fits.getdata(path, "SPECTRUM", header=True)
        area = fits.getdata(path.parent / header["ANCRFILE"], "SPECRESP")["SPECRESP"].astype(float)
        with fits.open(path.parent / header["RESPFILE"]) as response:
            rows, bounds = response["MATRIX"].data, response["EBOUNDS"].data
            kept = (bounds["E_MAX"] > band[0]) & (bounds["E_MIN"] < band[1])
            self.low = rows["ENERG_LO"].astype(float)
            self.high = rows["ENERG_HI"].astype(float)
            matrix = read_matrix(response["MATRIX"], len(kept), area * header["EXPOSURE"])
        self.matrix = matrix if kept.all() else matrix.tocsr()[kept]
        self.counts = channels["COUNTS"][kept].astype(float)
        self.depth = unit_depth((self.low + self.high) / 2)

    def model(self, norm: float, index: float, column: float = 0) -> np.ndarray:
        rise = 1 - index
        photons = norm * (self.high**rise - self.low**rise) / rise
        return self.matrix @ (photons * np.exp(-column * self.depth) if column else photons)
