"""Writes the benchmark's seeded inputs: inputs.py <folder> <spectrum>. Each size has a subfolder, x1 and x10."""

import os
import shutil
import sys
from pathlib import Path

import numpy as np
from archives import write_archives
from astropy.io import fits
from calorimeter import write_calorimeter

ROW_FORMAT = "%.6f,%.6f,%d,%.8g\n"


def draw(random: np.random.Generator, bins: int, shuffled: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """Counts, and means from 200 down to 0.05 that sum to the counts, as a fit's would."""
    model = np.geomspace(200, 0.05, bins)
    if shuffled:
        random.shuffle(model)
    counts = random.poisson(model).astype(float)
    return counts, model * counts.sum() / model.sum()


def write_table(
    path: Path, counts: np.ndarray, model: np.ndarray, groups: int = 0, has_semicolons: bool = False
) -> None:
    """With semicolons the decimal mark is a comma, as a German spreadsheet has it."""
    edges = np.linspace(0.5, 50, len(counts) + 1).tolist()
    lines = (ROW_FORMAT % row for row in zip(edges, edges[1:], counts.tolist(), model.tolist()))
    header = "Low,High,Counts,Model\n"
    if groups:
        header = "Group," + header
        lines = (f"obs{number * groups // len(counts)},{line}" for number, line in enumerate(lines))
    marks = str.maketrans(",.", ";,") if has_semicolons else {}
    with path.open("w") as table:
        table.write(header.translate(marks))
        table.writelines(line.translate(marks) if marks else line for line in lines)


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
        write_table(folder / "grouped.csv", *rows, groups=40)
        write_table(folder / "semicolons.csv", *rows, has_semicolons=True)
        write_table(folder / "rows.csv", *draw(random, scale * 100_000))
        write_table(folder / "first.csv", *draw(random, scale * 1000))
        copy_spectrum(spectrum, folder, scale)

        # Ten times this response would pass the limit on elements, so its other size is a tenth.
        write_calorimeter(folder / "calorimeter", 1e8 / scale)

    write_archives(root)

    # The large archive is ten hard links to each table, which spares 3 GB of disk.
    for number in range(10_000):
        table = root / f"x1/archive/{number}.csv"
        write_table(table, *draw(random, 1000))
        for copy in range(10):
            os.link(table, root / f"x10/archive/{number}-{copy}.csv")

    # Or the system writes them out during the first timings, on one of the cores.
    if hasattr(os, "sync"):
        os.sync()


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
