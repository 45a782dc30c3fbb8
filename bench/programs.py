"""Quadratic programs as HiGHS reads them, and checks of their answers that do not use the service."""

import csv
import gzip
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Optional

import highspy
import numpy as np
import scipy.sparse as sp
from bench.cases import DATA, Array

ACCURACY = 1e-6


@dataclass
class Program:
    """Minimise x'Qx / 2 + c'x + constant, with lower <= Ax <= upper. The last rows of A are the variables' bounds."""
    q: Any
    c: Array
    constant: float
    a: Any
    lower: Array
    upper: Array

    @staticmethod
    def read(file: Path) -> "Program":
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("small_matrix_value", 1e-12)
        with tempfile.NamedTemporaryFile(suffix=".mps") as plain:
            plain.write(gzip.decompress(file.read_bytes()))
            plain.flush()
            if highs.readModel(plain.name) == highspy.HighsStatus.kError:
                raise ValueError(f"HiGHS cannot read {file}")
        model = highs.getModel()
        lp, hessian, n = model.lp_, model.hessian_, model.lp_.num_col_
        rows = sp.csc_matrix((lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_), (lp.num_row_, n))
        half = sp.csc_matrix((hessian.value_, hessian.index_, hessian.start_) if hessian.dim_ else (n, n), (n, n))
        return Program(sp.csc_matrix(half + sp.tril(half, -1).T), np.array(lp.col_cost_), lp.offset_,
                       sp.vstack([rows, sp.identity(n)], format="csr"),
                       np.r_[lp.row_lower_, lp.col_lower_], np.r_[lp.row_upper_, lp.col_upper_])

    def pressed(self, duals: Array) -> Array:
        """The limit on which each dual presses."""
        return np.where(duals > 0, self.upper, np.where(duals < 0, self.lower, 0))

    def is_solved_by(self, x: Array, optimum: float) -> bool:
        """Whether x is feasible, and its objective the optimum."""
        values = self.a @ x
        nearest = np.clip(values, self.lower, self.upper)
        objective = x @ (self.q @ x) / 2 + self.c @ x + self.constant
        return bool(abs(objective - optimum) <= ACCURACY * max(1, abs(optimum))
                    and np.all(abs(values - nearest) <= ACCURACY * np.maximum(1, abs(nearest))))

    def has_duals(self, x: Array, duals: Array, optimum: float) -> bool:
        """Whether they make x stationary, and leave no gap. A dual that presses on no limit counts as 0."""
        duals = np.where(np.isfinite(self.pressed(duals)), duals, 0)
        curved, forces = self.q @ x, self.a.T @ duals
        gap = x @ curved + self.c @ x + duals @ self.pressed(duals)
        return bool(abs(curved + self.c + forces).max() <= ACCURACY * max(1, abs(np.r_[curved, self.c, forces]).max())
                    and abs(gap) <= ACCURACY * max(1, abs(optimum)))

    def is_refuted_by(self, y: Array) -> bool:
        """Farkas's test of weights for the rows. The bounds' weights are what cancels them."""
        rows = self.a[:len(y)]
        z = -(rows.T @ y)
        z[abs(z) <= 1e-9 * (abs(rows).T @ abs(y))] = 0
        weights = np.r_[y, z]
        terms = weights * self.pressed(weights)
        return bool(np.isfinite(terms).all() and terms.sum() < -1e-12 * abs(terms).sum())


def collection(folder: Path = DATA / "qp") -> Iterator[tuple[Path, Optional[float], int]]:
    """Each file with its optimum, or None if it is infeasible, and its number of variables and rows together."""
    with (folder / "optima.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            optimum = None if row["result"] == "infeasible" else float(row["result"])
            yield folder / row["file"], optimum, int(row["variables"]) + int(row["rows"])
