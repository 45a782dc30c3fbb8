"""Times the reading of CSV and LIBSVM against numpy.loadtxt and scikit-learn's load_svmlight_file.

"Parse" uploads the file with a faulty last line, so that it is received, hashed and parsed, but not stored. "Upload"
also commits it to the database. Each figure is the median of several runs, after one to warm up.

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

from service import Client, Service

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


def seconds(action: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    outcome = action()
    return time.perf_counter() - start, outcome


def measure(client: Client, file: Path, load: Loader) -> tuple[float, float, float]:
    """Returns the seconds to parse, to upload, and for Python to load."""
    content = file.read_bytes()
    faulty = content + b"1 ?\n"
    parse, refusal = seconds(lambda: client.request("POST", "/v1/datasets", faulty))
    upload, dataset = seconds(lambda: client.upload(content))
    client.delete(f"/v1/datasets/{dataset['id']}")
    python, matrix = seconds(lambda: load(file))
    assert f"ine {dataset['rows'] + 1}" in refusal.expect(400).json()["detail"]
    assert matrix.shape == (dataset["rows"], dataset["columns"])
    return parse, upload, python


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="1 is 100,000 rows")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Service() as service:
        print("| File | MB | Parse, s | Upload, s | Python, s |\n|---|--:|--:|--:|--:|")
        for name, file, load in write_files(Path(folder), options.scale):
            runs = [measure(service.client, file, load) for _ in range(options.repeats + 1)]
            medians = " | ".join(f"{statistics.median(times):.2f}" for times in zip(*runs[1:]))
            print(f"| {name} | {file.stat().st_size / 1e6:.0f} | {medians} |", flush=True)


if __name__ == "__main__":
    main()
