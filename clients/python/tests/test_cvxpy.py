"""CVXPY's own tests for solvers of linear and quadratic programs, and what they leave out."""

import re
from typing import Any

import numpy as np
import pytest
from bench.service import ROOT
from conftest import Gateway
from numpy.testing import assert_allclose

import egaa

cp = pytest.importorskip("cvxpy")
helpers = pytest.importorskip("cvxpy.tests.solver_test_helpers")
suite = pytest.importorskip("cvxpy.tests.test_qp_solvers")

from egaa.cvxpy import Egaa  # noqa: E402


@pytest.fixture
def solver(client: egaa.Client) -> Egaa:
    return Egaa(client)


# The seventh linear program is for one solver with exact arithmetic.
@pytest.mark.parametrize("test", [
    *(getattr(helpers.StandardTestLPs, f"test_lp_{name}") for name in (*range(7), "bound_attr")),
    helpers.StandardTestQPs.test_qp_0, helpers.StandardTestQPs.test_qp_bound_attr,
    helpers.StandardTestInfeasibleProblems.test_lp_ineq_constraints,
    helpers.StandardTestInfeasibleProblems.test_lp_eq_constraints], ids=lambda test: test.__name__)
def test_the_standard_tests_pass(test: Any, solver: Egaa) -> None:
    test(solver=solver)


@pytest.mark.parametrize("name", ["test_all_solvers", "test_parametric"])
def test_the_tests_of_qp_solvers_pass(name: str, solver: Egaa) -> None:
    case = suite.TestQp(name)
    case.setUp()
    case.solvers = [solver]
    getattr(case, name)()


def test_cones_and_integers_get_the_usual_refusal(solver: Egaa) -> None:
    x, whole = cp.Variable(2), cp.Variable(integer=True)
    with pytest.raises(cp.SolverError, match="cannot solve"):
        cp.Problem(cp.Minimize(cp.norm(x - 1))).solve(solver=solver)
    with pytest.raises(cp.SolverError, match="MIP"):
        cp.Problem(cp.Minimize(whole), [whole >= 0.5]).solve(solver=solver)


def test_options_and_stats_pass_through_and_nothing_is_stored(gateway: Gateway, rng: np.random.Generator) -> None:
    solver = Egaa(egaa.Client(gateway.url), method="admm")
    x = cp.Variable(30)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(rng.normal(size=(40, 30)) @ x - 1)), [x >= 0, cp.sum(x) == 1])
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=solver, max_iterations=1)
    assert (problem.status, problem.solver_stats.num_iters) == ("user_limit", 1)
    assert problem.solver_stats.extra_stats.raw["method"]["name"] == "admm"

    problem.solve(solver=solver, use_quad_obj=True)
    assert problem.status == "optimal" and problem.solver_stats.solve_time > 0
    assert problem.solution.opt_val == pytest.approx(problem.objective.value)
    with pytest.raises(cp.SolverError, match="stop.eps"):
        problem.solve(solver=solver, eps=1e-3)
    assert set(gateway.requests) == {"POST /v1/solve"}


def test_an_equal_solver_spares_cvxpy_a_second_compilation(client: egaa.Client) -> None:
    x = cp.Variable()
    problem = cp.Problem(cp.Minimize(cp.square(x - 1)))
    chains = [problem.get_problem_data(Egaa(client, tolerance=tolerance))[1] for tolerance in (1e-6, 1e-6, 1e-7)]
    assert chains[0] is chains[1] is not chains[2]


def test_the_guides_two_frontiers_agree(url: str) -> None:
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/guides/solve-a-qp.md").read_text("utf-8"), re.DOTALL)
    names: dict[str, Any] = {}
    exec("\n".join(blocks).replace("http://localhost:8080", url), names)
    assert_allclose(names["risks"], names["frontier"].solutions.objective, rtol=1e-6)
    assert names["problem"].constraints[1].dual_value == pytest.approx(names["frontier"].duals[-1, 0])
