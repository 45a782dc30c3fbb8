"""Times whole uploads of CSV and LIBSVM against numpy.loadtxt and scikit-learn's load_svmlight_file.

An upload also crosses loopback, is hashed, and is committed to the database; the other two only parse.

    python3 bench/parse.py [--scale 1] [--repeats 3]
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import numpy as np
import scipy.sparse
from sklearn.datasets import dump_svmlight_file, load_svmlight_file

from service import Service

Loader = Callable[[Path], Any]


def load_csv(file: Path) -> Any:
    return np.loadtxt(file, delimiter=",")


def load_libsvm(file: Path) -> Any:
    return load_svmlight_file(str(file))[0]


def write_files(folder: Path, scale: float) -> list[tuple[str, Path, Loader]]:
    """Writes each file as ten copies of one part, since Python formats numbers slowly."""
    random = np.random.default_rng(1)
    rows = int(10_000 * scale)
    dense = random.normal(size=(rows, 50))
    sparse = scipy.sparse.random(rows, 2000, density=0.02, format="csr", random_state=1)
    labels = random.choice([-1, 1], rows)
    writers: list[tuple[str, Callable[[Path], None], Loader]] = [
        ("CSV, 17 digits", lambda file: np.savetxt(file, dense, "%.17g", ","), load_csv),
        ("CSV, 6 digits", lambda file: np.savetxt(file, dense, "%.6g", ","), load_csv),
        ("CSV, small integers", lambda file: np.savetxt(file, np.abs(30 * dense), "%d", ","), load_csv),
        ("LIBSVM, 16 digits", lambda file: dump_svmlight_file(sparse, labels, str(file)), load_libsvm),
        ("LIBSVM, ones", lambda file: dump_svmlight_file(sparse.sign(), labels, str(file)), load_libsvm),
    ]
    files = []
    for index, (name, write, load) in enumerate(writers):
        file = folder / str(index)
        write(file)
        file.write_bytes(file.read_bytes() * 10)
        files.append((name, file, load))
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="1 is 100,000 rows")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Service() as service:
        print("| file | MB | first upload, s | later uploads, s | Python, s | Python / later |")
        print("|---|--:|--:|--:|--:|--:|")
        for name, file, load in write_files(Path(folder), options.scale):
            ours, theirs = [], []
            for _ in range(options.repeats + 1):
                start = time.perf_counter()
                dataset = service.client.upload(file)
                ours.append(time.perf_counter() - start)
                service.client.delete(f"/v1/datasets/{dataset['id']}")
                start = time.perf_counter()
                matrix = load(file)
                theirs.append(time.perf_counter() - start)
                assert matrix.shape == (dataset["rows"], dataset["columns"])
            later, python = statistics.median(ours[1:]), statistics.median(theirs[1:])
            print(f"| {name} | {file.stat().st_size / 1e6:.0f} | {ours[0]:.2f} | {later:.2f} | {python:.2f} "
                  f"| {python / later:.1f} |", flush=True)


if __name__ == "__main__":
    main()
