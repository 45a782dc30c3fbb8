# The solvers that the benchmarks run beside the service.
#   micromamba create -y -f bench/environment.yml
name: egaa-bench
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - nomkl
  - numpy=2.4
  - scipy=1.17
  - pandas=3.0
  - threadpoolctl
  - tqdm
  - urllib3
  - scikit-learn=1.9
  - glum=3.2
  - r-glmnet=5.0
  - scikit-sparse=0.4
  - pyamg=5.3
  - cvxpy=1.9
  - clarabel=0.11
  - osqp=1.1
  - highspy=1.15
