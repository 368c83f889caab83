"""Writes a spectrum through a response like a calorimeter's: 60,000 channels of 0.5 eV, and as many energy bins."""

from pathlib import Path

import numpy as np
from astropy.io import fits
from folded import Spectrum

CHANNELS = 60_000
EDGES = 0.3 + 0.0005 * np.arange(CHANNELS + 1)
SIGMA, ABOVE, ESCAPE, ESCAPE_WIDTH = 4.0, 40, 19_400, 40
KEYWORDS = {"TELESCOP": "SIMULATED", "INSTRUME": "CALORIMETER", "HDUCLASS": "OGIP", "DETCHANS": CHANNELS}


def table(name: str, columns: dict[str, tuple[str, np.ndarray]], **keywords: str | float) -> fits.BinTableHDU:
    made = [fits.Column(key, form, array=values) for key, (form, values) in columns.items()]
    unit = fits.BinTableHDU.from_columns(made, name=name)
    unit.header.update(KEYWORDS, **keywords)
    return unit


def write(path: Path, *units: fits.BinTableHDU) -> None:
    fits.HDUList([fits.PrimaryHDU(), *units]).writeto(path, overwrite=True)


def row(peak: int, below: int) -> tuple[list[int], list[int], np.ndarray]:
    """The runs of one energy: an escape peak where there is room for it, and a core of 4.7 eV with its tail."""
    offsets = np.arange(-min(peak, below), min(ABOVE, CHANNELS - peak))
    core = np.exp(-0.5 * (offsets / SIGMA) ** 2) + 1e-3 * (offsets < 0) * np.exp(offsets / below)
    runs = [(peak + offsets[0], core)]
    if peak >= ESCAPE:
        runs.insert(0, (peak - ESCAPE, 0.01 * np.hanning(ESCAPE_WIDTH + 2)[1:-1]))
    values = np.concatenate([run for _, run in runs])
    return [first for first, _ in runs], [len(run) for _, run in runs], (values / values.sum()).astype("f4")


def write_calorimeter(folder: Path, elements: float) -> None:
    folder.mkdir(parents=True)
    below = int(1.015 * elements / CHANNELS) - ABOVE - ESCAPE_WIDTH // 2
    firsts, lengths, values = zip(*(row(peak, below) for peak in range(CHANNELS)))
    energies = {"ENERG_LO": ("E", EDGES[:-1]), "ENERG_HI": ("E", EDGES[1:])}
    runs = {"N_GRP": ("J", [len(each) for each in firsts]), "F_CHAN": ("PJ", firsts), "N_CHAN": ("PJ", lengths)}
    channels = {"CHANNEL": ("J", np.arange(CHANNELS))}
    write(
        folder / "calorimeter.rmf",
        table("MATRIX", {**energies, **runs, "MATRIX": ("PE", values)}, TLMIN4=0),
        table("EBOUNDS", {**channels, "E_MIN": ("E", EDGES[:-1]), "E_MAX": ("E", EDGES[1:])}),
    )
    area = 250 * np.exp(-0.5 * np.log(EDGES[1:] / 4) ** 2)
    write(folder / "calorimeter.arf", table("SPECRESP", {**energies, "SPECRESP": ("E", area)}))

    def write_spectrum(counts: np.ndarray) -> None:
        files = {"RESPFILE": "calorimeter.rmf", "ANCRFILE": "calorimeter.arf"}
        write(folder / "spectrum.pi", table("SPECTRUM", {**channels, "COUNTS": ("J", counts)}, EXPOSURE=1e5, **files))

    write_spectrum(np.zeros(CHANNELS))
    write_spectrum(np.random.default_rng(1).poisson(Spectrum(folder / "spectrum.pi", (0, np.inf)).model(0.02, 1.7)))
