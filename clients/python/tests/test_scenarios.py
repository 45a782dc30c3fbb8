"""solve_qp with a row for each scenario."""

import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import egaa


@pytest.mark.parametrize("store", [True, False])
@pytest.mark.parametrize("varied", ["q", "h", "b", "lb ub", "q h b lb ub"])
def test_scenarios_give_the_answers_of_separate_calls(varied: str, store: bool, client: egaa.Client,
                                                      rng: np.random.Generator) -> None:
    root = rng.normal(size=(6, 6))
    shared: dict[str, Any] = {"P": root @ root.T + np.eye(6), "G": rng.normal(size=(3, 6)), "A": np.ones((1, 6))}
    rows = {"q": 5 * rng.normal(size=(3, 6)), "h": 1 + rng.random((3, 3)), "b": 0.1 * rng.random((3, 1)),
            "lb": -rng.random((3, 6)), "ub": np.where(rng.random((3, 6)) < 0.5, np.inf, 0.3)}

    def solve(index: Any, store: bool) -> egaa.Result:
        vectors = {name: values[index if name in varied.split() else 0] for name, values in rows.items()}
        return client.solve_qp(**shared, **vectors, store=store)

    together = pickle.loads(pickle.dumps(solve(slice(None), store)))
    assert together.converged and together.x.shape == (3, 6)
    for k in range(3):
        alone = solve(k, False)
        for name in ("x", "duals", "bound_duals"):
            assert_allclose(getattr(together, name)[k], getattr(alone, name), atol=1e-6)


@pytest.mark.parametrize("store", [True, False])
def test_an_infeasible_scenario_has_its_conflict(store: bool, client: egaa.Client) -> None:
    with pytest.warns(egaa.ConvergenceWarning, match="scenario at index 1"):
        result = client.solve_qp(None, [[1, 2], [1, 2], [2, 1]], A=[[1, 1]], b=[[1], [-1], [2]], lb=0, store=store)
    assert result.solutions.termination == ["converged", "infeasible", "converged"]
    assert result.solutions.conflict == [None, [0], None]
    assert_allclose(result.x[::2], [[1, 0], [0, 2]], atol=1e-7)


def test_frames_are_matched_by_label(client: egaa.Client) -> None:
    q = pd.DataFrame({"a": [-1, -2], "b": [-3, -4]}, index=["low", "high"])
    ub = pd.DataFrame({"b": [9, 2], "a": [1.5, 9]}, index=["high", "low"])
    lb = pd.Series({"b": 0, "a": 1.25})
    expected = [[1.25, 2], [1.5, 4]]
    assert_allclose(client.solve_qp(np.eye(2), q, lb=lb, ub=ub, store=False).x, expected, atol=1e-7)
    result = client.solve({"type": "quadratic", "matrix": np.eye(2), "lower": lb.sort_index()},
                          scenarios={"linear": q, "upper": ub}, store=False)
    assert_allclose(result.coefficients.loc[["low", "high"]], expected, atol=1e-7)


def test_a_column_is_still_one_vector(client: egaa.Client) -> None:
    result = client.solve_qp(np.eye(2), -np.ones((2, 1)), np.eye(2), np.array([[0.5], [2]]), store=False)
    assert_allclose(result.x, [0.5, 1], atol=1e-7)


@pytest.mark.parametrize("vectors, words", [
    ({"q": np.zeros((3, 2)), "ub": np.ones((2, 2))}, "ub has 2 scenarios, but q has 3"),
    ({"q": np.zeros((0, 2))}, "q has 0 scenarios"),
    ({"q": np.zeros((2, 3))}, "3 numbers for the scenario at index 0"),
    ({"G": [[1, 1]], "h": np.ones((3, 2))}, "2 entries for each scenario"),
    ({"ub": [[1, 1], [1, np.nan]]}, "nan in the scenario at index 1"),
    ({"lb": [[0, 0], [0, 2]], "ub": 1}, "scenario at index 1"),
    ({"A": [[1, 1]], "b": [[1], [np.inf]]}, "scenario at index 1")])
def test_faults_name_the_scenario(vectors: dict[str, Any], words: str, client: egaa.Client) -> None:
    with pytest.raises(egaa.RequestRefused, match=words):
        client.solve_qp(np.eye(2), **vectors, store=False)


def test_importing_the_client_does_not_import_cvxpy() -> None:
    program = "import sys; sys.modules['cvxpy'] = None; import egaa"
    subprocess.run([sys.executable, "-c", program], cwd=Path(egaa.__file__).parents[1], check=True)
