"""glmnet, timed inside an R process that holds the data. Rscript is the one beside this Python, or else on the PATH."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterator

import numpy as np
import scipy.sparse as sp
from bench.cases import Array, Case
from bench.timings.compare.task import Fit

RSCRIPT = shutil.which("Rscript", path=os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]))
FAMILIES = {"least-squares": "gaussian", "nnls": "gaussian", "logistic": "binomial", "poisson": "poisson",
            "multinomial": "multinomial"}
THRESHOLDS = [10.0**-k for k in range(5, 21)]
DEFAULT_THRESHOLD = 1e-7


@contextmanager
def glmnet(case: Case, penalties: Array, lasso: bool, *, covariance: bool = False, standardize: bool = False,
           folds: int = 0, whole_path: bool = False) -> Iterator[Callable[[float], Fit]]:
    """Minimises the case's objective with each of the penalties in turn, which are all L1 or all L2."""
    # glmnet scales a numeric target to length 1 but not the ridge with it, so it gets a target that is scaled already.
    centred = case.target - case.intercept * case.target.mean()
    scale = np.sqrt(np.mean(centred**2)) if FAMILIES[case.type] == "gaussian" else 1
    files = {"settings": [0 if case.type == "nnls" else -np.inf, lasso, covariance, case.intercept, standardize],
             "target": case.target / scale, "penalties": np.divide(penalties, scale if lasso else 1),
             "folds": 1 + np.arange(len(case.target)) % folds if folds else []}
    if sp.issparse(case.matrix):
        columns = case.matrix.tocsc()
        files.update(values=columns.data, rows=columns.indices, starts=columns.indptr)
    else:
        files.update(values=case.matrix.T)
    with tempfile.TemporaryDirectory() as folder:
        for name, numbers in files.items():
            np.ascontiguousarray(numbers, dtype=float).tofile(Path(folder, name))
        command = [str(RSCRIPT), str(Path(__file__).with_suffix(".R")), folder, FAMILIES[case.type]]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

            def fit(threshold: float) -> Fit:
                assert process.stdin and process.stdout
                print(threshold, file=process.stdin, flush=True)
                line = process.stdout.readline()
                if not line and process.wait() < 0:
                    raise TimeoutError("R was ended by a signal")
                seconds, processor_seconds = map(float, line.split())
                path = scale * np.fromfile(Path(folder, "answer")).reshape(-1, case.size)
                return Fit(path if whole_path else path[-1], seconds, processor_seconds)

            yield fit
