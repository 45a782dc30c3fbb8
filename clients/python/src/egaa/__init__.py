"""A client for egaa, a service that solves optimisation problems. Start at `Client`.

The estimators for scikit-learn are in `egaa.estimators`, and the solver for CVXPY is in `egaa.cvxpy`.
"""

from ._accelerator import Accelerator, FixedPoint, Step
from ._client import Client
from ._errors import ConvergenceWarning, EgaaError, JobFailed, RequestRefused, ServiceUnavailable, ServiceWarning
from ._inference import Inference
from ._job import Job
from ._model import Model
from ._result import PenaltyPath, Result, Solution, Solutions
from ._uploads import Dataset

__all__ = [
    "Accelerator",
    "Client",
    "ConvergenceWarning",
    "Dataset",
    "EgaaError",
    "FixedPoint",
    "Inference",
    "Job",
    "JobFailed",
    "Model",
    "PenaltyPath",
    "RequestRefused",
    "Result",
    "ServiceUnavailable",
    "ServiceWarning",
    "Solution",
    "Solutions",
    "Step",
]
