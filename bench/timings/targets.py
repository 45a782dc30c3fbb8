"""Times many NNLS targets on one matrix beside a loop over scipy.optimize.nnls. Linux only.

The matrix holds smooth, overlapping spectra, and each target mixes about a third of them with noise. A job's time is
what the client waits, so it includes reading the targets from the database and storing the answers. The service has a
heap of 512 MB, so that its peak memory shows what a job needs and not when Java chose to collect garbage.
With --sum-to-one the shares are constrained, and SciPy gets a heavy row in place of the constraint.
The exit status is 1 if an answer differs from SciPy's.

    python3 -m bench.timings.targets [--targets 100000] [--large 1000000] [--repeats 5] [--cores N]
                                     [--bands 156] [--materials 12] [--sum-to-one]
"""

import argparse
import io
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy.optimize import nnls

from bench.service import Service

Array = NDArray[np.float64]
HEAVY = 1e4
WARM_UPS = 2


class Timing(NamedTuple):
    upload: float
    job: float
    download: float
    solving: float
    job_processor: float


def mixtures(count: int, band_count: int, materials: int, sum_to_one: bool) -> tuple[Array, Array]:
    random = np.random.default_rng(1)
    centre, width, height = random.random((3, 5, materials))
    bands = np.linspace(0, 1, band_count)[:, None, None]
    matrix = 0.25 + (height * np.exp(-((bands - centre) / (0.05 + 0.2 * width)) ** 2)).sum(axis=1)
    shares = random.random((materials, count)) * (random.random((materials, count)) < 1 / 3)
    if sum_to_one:
        shares[random.integers(materials, size=count), np.arange(count)] += 0.1
        shares /= shares.sum(axis=0)
    return matrix, matrix @ shares + 0.01 * random.normal(size=(band_count, count))


def write_npy(file: Path, targets: Array, copies: int) -> None:
    """Writes the targets side by side so many times, without holding them all."""
    with file.open("wb") as out:
        shape = (len(targets), copies * targets.shape[1])
        np.lib.format.write_array_header_1_0(out, {"descr": "<f8", "fortran_order": False, "shape": shape})
        for row in targets:
            out.write(row.tobytes() * copies)


def processor_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def run(service: Service, problem: dict[str, Any], file: Path) -> tuple[Timing, Array]:
    """Uploads, solves and downloads, and then deletes it all, so that the next run finds nothing cached."""
    client = service.client
    start = time.perf_counter()
    dataset = client.upload(file)["id"]
    uploaded, processor = time.perf_counter(), processor_seconds(service.pid)
    job: Any = client.run({"problem": {**problem, "targets": {"dataset": dataset}}})
    solved, processor = time.perf_counter(), processor_seconds(service.pid) - processor
    if job.get("result", {}).get("termination") != "converged":
        raise SystemExit(f"The job did not converge: {job}")
    reply = client.request("GET", f"/v1/jobs/{job['id']}/solutions", headers={"Accept": "application/x-npy"})
    x = np.load(io.BytesIO(reply.expect(200).body))
    timing = Timing(uploaded - start, solved - uploaded, time.perf_counter() - solved, job["result"]["solveSeconds"],
                    processor)
    client.delete(f"/v1/jobs/{job['id']}")
    client.delete(f"/v1/datasets/{dataset}")
    return timing, x


def describe(timing: Timing) -> str:
    return (f"job {timing.job:.2f} s ({timing.job_processor:.2f} s of processor, solveSeconds {timing.solving:.2f}), "
            f"upload {timing.upload:.2f} s, download {timing.download:.2f} s")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--targets", type=int, default=100_000)
    parser.add_argument("--large", type=int, default=1_000_000, help="rounded down to a multiple of --targets")
    parser.add_argument("--repeats", type=int, default=5, help="the median of so many runs is shown")
    parser.add_argument("--cores", type=int, default=os.cpu_count(), help="the most that the solver may use")
    parser.add_argument("--bands", type=int, default=156)
    parser.add_argument("--materials", type=int, default=12)
    parser.add_argument("--sum-to-one", action="store_true")
    options = parser.parse_args()
    matrix, targets = mixtures(options.targets, options.bands, options.materials, options.sum_to_one)
    problem: dict[str, Any] = {"type": "nnls", "matrix": matrix}

    stacked, rows = matrix, np.ascontiguousarray(targets.T)
    if options.sum_to_one:
        ones = np.ones((1, options.materials))
        problem["constraints"] = {"matrix": ones.tolist(), "lower": 1, "upper": 1}
        stacked, rows = np.vstack([matrix, HEAVY * ones]), np.hstack([rows, np.full((len(rows), 1), HEAVY)])
    loops = []
    for _ in range(min(3, options.repeats)):
        start = time.perf_counter()
        expected = np.array([nnls(stacked, row)[0] for row in rows])
        loops.append(time.perf_counter() - start)
    loop = min(loops)
    print(f"{options.targets} targets, condition number {np.linalg.cond(matrix):.0f}")
    print(f"  a loop over SciPy {scipy.__version__}: {loop:.2f} s at best")

    settings = [f"--egaa.jobs.cores={options.cores}", "--egaa.jobs.warm-up=false"]
    with tempfile.TemporaryDirectory() as folder, Service(args=settings, jvm=["-Xmx512m"]) as service:
        file = Path(folder) / "targets.npy"
        write_npy(file, targets, 1)
        runs = [run(service, problem, file) for _ in range(WARM_UPS + options.repeats)]
        parts = zip(*(timing for timing, _ in runs[WARM_UPS:]))
        usual = Timing(*(float(statistics.median(part)) for part in parts))
        error = np.abs(runs[-1][1] - expected).max()
        print(f"  egaa on {options.cores} cores, first run: {describe(runs[0][0])}")
        print(f"  egaa on {options.cores} cores, median: {describe(usual)}")
        print(f"  times as fast as the loop: {loop / usual.solving:.1f} solving, {loop / usual.job:.1f} for the job, "
              f"{loop / (usual.upload + usual.job + usual.download):.1f} with upload and download")
        print(f"  peak memory {service.resident_bytes(peak=True) / 1e9:.2f} GB, of which the targets "
              f"{targets.nbytes / 1e9:.2f} GB; largest difference from SciPy {error:.0e}")

        copies = options.large // options.targets
        if copies:
            write_npy(file, targets, copies)
            large, x = run(service, problem, file)
            error = max(error, np.abs(x.reshape(copies, *expected.shape) - expected).max())
            print(f"{copies * options.targets} targets\n  {describe(large)}")
            print(f"  the job takes {large.job / usual.job:.1f} times as long; peak memory "
                  f"{service.resident_bytes(peak=True) / 1e9:.2f} GB, of which the targets "
                  f"{copies * targets.nbytes / 1e9:.2f} GB")
    return 0 if error < 1e-6 else 1


if __name__ == "__main__":
    sys.exit(main())
