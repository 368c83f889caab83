"""Writes archives of spectra with backgrounds, drawn through the response of spectrum.pi in the inputs' folder x1."""

import io
import os
from pathlib import Path

import numpy as np
from astropy.io import fits
from folded import Spectrum

SHARED, OWN = 2000, 200
BACKGROUND_COUNTS, BACKGROUND_AREA = 2000, 10


class Template:
    """A spectrum's file with all its keywords, whose counts are replaced without astropy's cost for each copy."""

    def __init__(self, path: Path, **keywords: str | float) -> None:
        with fits.open(path) as units:
            table = units["SPECTRUM"]
            columns = [table.columns[name] for name in ("CHANNEL", "COUNTS")]
            units["SPECTRUM"] = fits.BinTableHDU.from_columns(columns, table.header)
            units["SPECTRUM"].header.update(keywords)
            written = io.BytesIO()
            units.writeto(written, output_verify="ignore")
        self.content = bytearray(written.getvalue())
        with fits.open(io.BytesIO(self.content)) as units:
            table = units["SPECTRUM"]
            self.rows = np.frombuffer(self.content, table.data.dtype, len(table.data), table.fileinfo()["datLoc"])

    def write(self, path: Path, counts: np.ndarray) -> None:
        self.rows["COUNTS"] = counts
        path.write_bytes(self.content)


def link_folder(source: Path, target: Path) -> None:
    target.mkdir(parents=True)
    for file in source.iterdir():
        os.link(file, target / file.name)


def write_archive(root: Path, name: str, size: int, has_own_responses: bool) -> None:
    """Absorbed power laws of 200 to 20,000 counts, a folder each. The tenfold archive has ten links to each file."""
    random = np.random.default_rng(size)
    original = root / "x1/spectrum.pi"
    header = fits.getheader(original, "SPECTRUM")
    responses = {key: header[key] for key in ("RESPFILE", "ANCRFILE")}
    named = {key: file if has_own_responses else str(root / "x1" / file) for key, file in responses.items()}
    source = Template(original, BACKFILE="background.pi", **named)
    background = Template(original.parent / header["BACKFILE"], BACKSCAL=BACKGROUND_AREA * header["BACKSCAL"])
    whole = Spectrum(original, (0, np.inf))
    level = np.full(len(whole.counts), BACKGROUND_COUNTS / len(whole.counts))
    for number in range(size):
        folder = root / f"x1/{name}/{number}"
        folder.mkdir(parents=True)
        shape = whole.model(1, random.uniform(1.4, 2.4), 10 ** random.uniform(-1.5, 0.5))
        mean = 200 * 10 ** random.uniform(0, 2) * shape / shape.sum()
        source.write(folder / "source.pi", random.poisson(mean + level / BACKGROUND_AREA))
        background.write(folder / "background.pi", random.poisson(level))
        for file in responses.values() if has_own_responses else ():
            (folder / file).write_bytes((original.parent / file).read_bytes())
        for copy in range(10):
            link_folder(folder, root / f"x10/{name}/{number}-{copy}")


def write_archives(root: Path) -> None:
    write_archive(root, "spectra", SHARED, has_own_responses=False)
    write_archive(root, "responses", OWN, has_own_responses=True)
