"""Answers, against SciPy, scikit-learn and closed forms."""

import pickle
import re
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sp
from numpy.random import Generator
from numpy.testing import assert_allclose
from bench.service import ROOT
from sklearn.linear_model import Lasso, LassoCV, LogisticRegression
from sklearn.model_selection import PredefinedSplit

import egaa
from egaa import Client


def test_a_lasso_is_scikit_learns(client: Client, rng: Generator) -> None:
    A, b = rng.normal(size=(60, 8)), rng.normal(size=60)
    result = client.solve({"type": "least-squares", "matrix": A, "target": b, "l1": np.float32(0.125)})
    assert_allclose(result.x, Lasso(0.125, fit_intercept=False, tol=1e-14).fit(A, b).coef_, atol=1e-8)
    assert result.converged and result.intercept == 0 and result.evidence
    assert result.gap is not None and result.gap < 1e-8
    assert_allclose(result.predict(A[:3]), A[:3] @ result.x)
    assert result.trace()["objective"].iloc[-1] == pytest.approx(result.objective)


@pytest.mark.parametrize("rows", [30, 2500])
def test_nnls_is_scipys(client: Client, rng: Generator, rows: int) -> None:
    A, b = rng.normal(size=(rows, 6)), rng.normal(size=rows)
    assert_allclose(client.nnls(A, b).x, scipy.optimize.nnls(A, b)[0], atol=1e-9)


def test_many_targets_give_a_row_each(client: Client, rng: Generator) -> None:
    A, B = rng.normal(size=(30, 4)), rng.normal(size=(30, 5))
    result = client.nnls(A, B)
    assert_allclose(result.x, [scipy.optimize.nnls(A, b)[0] for b in B.T], atol=1e-9)
    assert result.solutions.termination == ["converged"] * 5
    assert_allclose(result.intercept, np.zeros(5))


def test_each_huber_target_has_its_threshold(client: Client, rng: Generator) -> None:
    A, b = rng.normal(size=(60, 3)), rng.normal(size=60)
    B, alone = np.column_stack([b, 10 * b]), client.fit(A, b, type="huber").raw["threshold"]
    estimated = client.fit(A, B, type="huber").solutions.threshold
    assert estimated is not None
    assert_allclose(estimated, [alone, 10 * alone], rtol=1e-4)
    assert client.fit(A, B, type="huber", threshold=1).solutions.threshold is None


@pytest.mark.parametrize("name", ["rownames", "Unnamed: 0"])
def test_a_frames_row_numbers_are_left_out(client: Client, flats: Any, name: str) -> None:
    numbered = flats[["area", "price"]].rename_axis(name).reset_index()
    with pytest.warns(egaa.ServiceWarning, match="labels the rows"):
        result = client.fit(numbered, "price")
    assert result.variable_names == ["area"]
    assert_allclose([*result.x, result.intercept], np.polyfit(flats["area"], flats["price"], 1), rtol=1e-7)


@pytest.mark.usefixtures("silently")
def test_a_text_columns_indicators_are_no_cause_for_a_warning(client: Client, flats: Any) -> None:
    frame = flats[["area", "price"]].assign(side=np.resize(["north", "south"], len(flats)))
    assert client.fit(frame, "price").variable_names == ["area", "side=north", "side=south"]


def test_many_targets_may_be_columns_of_a_frame(client: Client, flats: Any) -> None:
    result = client.fit(flats, ["price", "rooms"], columns=["area", "age"])
    design = np.column_stack([flats[["area", "age"]], np.ones(len(flats))])
    expected = np.linalg.lstsq(design, flats[["price", "rooms"]].to_numpy(float), rcond=None)[0].T
    assert_allclose(result.coefficients.loc[["price", "rooms"], ["area", "age"]], expected[:, :2], rtol=1e-7)
    assert_allclose(result.intercept, expected[:, 2], rtol=1e-7)


def test_cross_validation_is_scikit_learns(client: Client, rng: Generator) -> None:
    A = rng.normal(size=(60, 10))
    b = A[:, 0] - A[:, 1] + rng.normal(size=60)
    folds, penalties = np.arange(60) % 3, np.geomspace(1, 0.01, 12)
    expected = LassoCV(alphas=penalties, cv=PredefinedSplit(folds), tol=1e-13).fit(A, b)
    result = client.path(A, b, standardize=False, penalties=penalties, folds=folds + 1)
    assert result.path is not None and result.path.validation_loss is not None
    assert result.path.penalty == pytest.approx(expected.alpha_)
    assert_allclose(result.path.validation_loss, expected.mse_path_.mean(axis=1) / 2, rtol=1e-7)
    assert_allclose(result.x, expected.coef_, atol=1e-8)
    assert_allclose(result.solutions.x[-1], Lasso(0.01, tol=1e-14).fit(A, b).coef_, atol=1e-8)


def test_a_cross_validated_lasso_on_a_frame(client: Client, flats: Any) -> None:
    result = client.path(flats, "price", folds=5, count=20, l1_share=1)
    assert result.coefficients["area"] > 0
    assert np.corrcoef(result.predict(flats), flats["price"])[0, 1] > 0.9


def test_a_multinomial_model_has_a_row_for_each_label(client: Client, rng: Generator) -> None:
    A, labels = rng.normal(size=(90, 4)), rng.choice(["ash", "elm", "oak"], 90)
    expected = LogisticRegression(C=1 / 9, solver="newton-cg", tol=1e-12).fit(A, labels)
    result = client.fit(A, labels, "multinomial", l2=0.1)
    assert_allclose(result.coefficients.loc[expected.classes_], expected.coef_, atol=1e-6)
    assert_allclose(result.predict_proba(A), expected.predict_proba(A), atol=1e-6)
    assert list(result.predict(A)) == list(expected.predict(A))


@pytest.mark.parametrize("form", [np.array, sp.csc_matrix])
def test_a_quadratic_program_has_its_duals(client: Client, form: Any) -> None:
    # The point of x₁ + x₂ + x₃ = 3 and x₁ ≤ 0 that is nearest the origin.
    result = client.solve_qp(form(np.eye(3)), np.zeros(3), G=form([[1, 0, 0]]), h=[0], A=np.ones(3), b=3)
    assert_allclose(result.x, [0, 1.5, 1.5], atol=1e-7)
    assert result.duals is not None
    assert_allclose(result.duals, [1.5, -1.5], atol=1e-7)


def test_a_linear_program_is_scipys(client: Client, rng: Generator) -> None:
    c, G, h = -rng.random(5), rng.random((4, 5)), np.ones(4)
    assert_allclose(client.solve_qp(None, c, G, h, lb=0).x, scipy.optimize.linprog(c, G, h).x, atol=1e-6)


def test_an_infeasible_program_warns_and_has_a_certificate(client: Client) -> None:
    with pytest.warns(egaa.ConvergenceWarning, match="infeasible") as caught:
        result = client.solve_qp(np.eye(2), G=[[1, 1]], h=[-1], lb=0)
    assert caught[-1].filename == __file__
    assert not result.converged and result.certificate is not None and result.certificate[0] > 0


def test_an_mps_file_is_solved_by_its_path(client: Client, tmp_path: Any) -> None:
    file = tmp_path / "small.mps"
    file.write_text("NAME small\nROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 1\n y cost 3 need 2\n"
                    "RHS\n rhs need 4\nENDATA\n")
    result = client.solve({"type": "mps", "dataset": file})
    assert result.coefficients.to_dict() == pytest.approx({"x": 4, "y": 0}, abs=1e-6)


@pytest.mark.parametrize("size", [3, 2400])
def test_an_infinite_bound_is_none(client: Client, size: int) -> None:
    lower = np.resize([-np.inf, 0, -np.inf], size)
    result = client.solve_qp(sp.identity(size), np.ones(size), lb=lower, ub=np.inf)
    assert_allclose(result.x, np.resize([-1, 0, -1], size), atol=1e-9)


@pytest.mark.parametrize("size", [2, 2400])
@pytest.mark.parametrize("bound", [np.inf, np.nan])
def test_an_impossible_bound_is_not_taken_for_none(client: Client, bound: float, size: int) -> None:
    with pytest.raises(egaa.RequestRefused, match="problem.lower"):
        client.solve_qp(sp.identity(size), lb=np.resize([0, bound], size))


def test_a_result_starts_another_job(client: Client) -> None:
    with pytest.warns(egaa.ConvergenceWarning, match="max-iterations"):
        first = client.solve({"type": "rosenbrock"}, method="gd", stop={"max_iterations": 3})
    second = client.solve({"type": "rosenbrock"}, warm_start=first)
    assert second.trace()["objective"][0] == pytest.approx(first.objective)
    assert_allclose(second.x, [1, 1], atol=1e-6)


def test_pickles_keep_the_numbers_and_not_the_key(client: Client) -> None:
    pickled = pickle.dumps((client, client.fit([[0], [1]], [1, 3])))
    assert b"the-key" not in pickled
    other, result = pickle.loads(pickled)
    assert (result.x[0], result.intercept) == pytest.approx((2, 1))
    assert_allclose(other.job(result.job_id).result().predict([[2]]), [5])


def test_the_guides_examples_run(url: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text("utf-8"), re.DOTALL)
    names: dict[str, Any] = {}
    exec("\n".join(blocks).replace("http://localhost:8080", url), names)
    assert names["lasso"].converged and names["fixed"].converged


@pytest.mark.parametrize("guide", ["fit-a-table", "fit-a-curve", "price-claims", "unmix-spectra", "solve-a-qp",
                                   "speed-up-a-loop"])
def test_a_task_guides_examples_converge(guide: str, url: str, monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "guides" / f"{guide}.md").read_text("utf-8")
    # The tests of the CVXPY solver run the examples that need it.
    blocks = [block for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL) if "cvxpy" not in block]
    names: dict[str, Any] = {}
    exec("\n".join(blocks).replace("http://localhost:8080", url), names)
    answers = [value for value in names.values() if isinstance(value, (egaa.Result, egaa.FixedPoint))]
    assert answers and all(answer.converged for answer in answers)
