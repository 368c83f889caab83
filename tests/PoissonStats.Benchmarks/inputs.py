"""Writes the benchmark's seeded inputs: inputs.py <folder> <spectrum>. Each size has a subfolder, x1 and x10."""

import os
import shutil
import sys
from pathlib import Path

import numpy as np
from astropy.io import fits

ROW_FORMAT = "%.6f,%.6f,%d,%.8g\n"


def draw(random: np.random.Generator, bins: int, shuffled: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """Counts, and means from 200 down to 0.05 that sum to the counts, as a fit's would."""
    model = np.geomspace(200, 0.05, bins)
    if shuffled:
        random.shuffle(model)
    counts = random.poisson(model).astype(float)
    return counts, model * counts.sum() / model.sum()


def write_table(path: Path, counts: np.ndarray, model: np.ndarray, grouped: bool = False) -> None:
    edges = np.linspace(0.5, 50, len(counts) + 1).tolist()
    with path.open("w") as table:
        table.write(("Group," if grouped else "") + "Low,High,Counts,Model\n")
        rows = zip(edges, edges[1:], counts.tolist(), model.tolist())
        table.writelines(("obs1," if grouped else "") + ROW_FORMAT % row for row in rows)


def copy_spectrum(spectrum: Path, folder: Path, split: int) -> None:
    """Copies a spectrum and its files, with each energy bin of the response cut in `split`."""
    header = fits.getheader(spectrum, "SPECTRUM")
    shutil.copyfile(spectrum, folder / "spectrum.pi")
    for key in "BACKFILE", "RESPFILE", "ANCRFILE":
        source, target = spectrum.parent / header[key], folder / header[key]
        if split == 1 or key == "BACKFILE":
            shutil.copyfile(source, target)
            continue
        with fits.open(source) as units:
            rows = units[1].data
            parts = np.linspace(rows["ENERG_LO"], rows["ENERG_HI"], split + 1).T
            edges = {"ENERG_LO": parts[:, :-1].ravel(), "ENERG_HI": parts[:, 1:].ravel()}
            columns = [
                fits.Column(
                    column.name,
                    column.format,
                    column.unit,
                    array=edges.get(column.name, np.repeat(rows[column.name], split, 0)),
                )
                for column in units[1].columns
            ]
            units[1] = fits.BinTableHDU.from_columns(columns, units[1].header)
            units.writeto(target, output_verify="ignore")


def main(root: Path, spectrum: Path) -> None:
    random = np.random.default_rng(1)
    for scale in 1, 10:
        folder = root / f"x{scale}"
        (folder / "archive").mkdir(parents=True)

        # Shuffled means are the harder case, for look-ups and for branch prediction alike.
        counts, model = draw(random, scale * 1_000_000, shuffled=True)
        counts.tofile(folder / "counts.f64")
        model.tofile(folder / "model.f64")
        rows = draw(random, scale * 1_000_000)
        write_table(folder / "table.csv", *rows)
        write_table(folder / "grouped.csv", *rows, grouped=True)
        write_table(folder / "rows.csv", *draw(random, scale * 100_000))
        write_table(folder / "first.csv", *draw(random, scale * 1000))
        copy_spectrum(spectrum, folder, scale)

    # The large archive is ten hard links to each table, which spares 3 GB of disk.
    for number in range(10_000):
        table = root / f"x1/archive/{number}.csv"
        write_table(table, *draw(random, 1000))
        for copy in range(10):
            os.link(table, root / f"x10/archive/{number}-{copy}.csv")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
