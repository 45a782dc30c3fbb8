# The request bodies that Swagger UI offers, by operation. Each runs as it stands, once any data set's id is filled in.

createJob:
  nnls:
    summary: Non-negative least squares
    value: |-
      {"problem": {"type": "nnls", "matrix": [[2, 1], [1, 1]], "target": [1, 2]}}
  uploaded:
    summary: "An uploaded table: fill in its id"
    value: |-
      {"problem": {"type": "least-squares", "matrix": {"dataset": "ID-OF-THE-UPLOADED-table"}, "target": "price",
                   "intercept": true}}
  by-name:
    summary: Columns, weights and bounds by name
    value: |-
      {"problem": {"type": "least-squares", "matrix": {"dataset": "ID-OF-THE-UPLOADED-table"}, "target": "price",
                   "columns": ["area", "district"], "weights": "rooms", "intercept": true, "lower": {"area": 0},
                   "l1": 0.5, "standardize": true, "penaltyFactors": {"area": 0}}}
  logistic:
    summary: Logistic regression
    value: |-
      {"problem": {"type": "logistic", "matrix": [[-2], [-1], [1], [2]], "target": ["no", "no", "yes", "yes"],
                   "l2": 0.25, "intercept": true}}
  inference:
    summary: Standard errors, with a reference category
    value: |-
      {"problem": {"type": "poisson", "matrix": {"table": {"site": ["a", "a", "b", "b"], "count": [1, 3, 5, 7]}},
                   "target": "count", "intercept": true, "reference": {"site": "b"}},
       "inference": {}}
  lasso:
    summary: Lasso
    value: |-
      {"problem": {"type": "least-squares", "matrix": [[1, 0, 2], [0, 1, 1], [1, 1, 0], [2, 1, 1]],
                   "target": [5, 2, 1, 4], "l1": 0.1}}
  huber:
    summary: A line that resists an outlier
    value: |-
      {"problem": {"type": "huber", "matrix": [[1], [2], [3], [4], [5], [6]], "target": [2.1, 3.9, 6.2, 40, 9.8, 12.1],
                   "intercept": true}}
  poisson:
    summary: Counts with an exposure
    value: |-
      {"problem": {"type": "poisson", "matrix": [[0], [0], [1], [1]], "target": [2, 5, 7, 12],
                   "offset": [0, 0.693, 0, 0.693], "intercept": true}}
  terms:
    summary: "Terms: a spline, categories and their product with a column"
    value: |-
      {"problem": {"type": "poisson", "target": "claims", "offset": "log(years)", "intercept": true,
                   "terms": ["spline(age, 2)", "factor(zone)", "factor(zone):power"],
                   "matrix": {"table": {"age": [19, 23, 28, 34, 41, 47, 53, 60, 66, 74],
                                        "zone": [1, 2, 1, 2, 1, 2, 1, 2, 1, 2],
                                        "power": [60, 90, 110, 70, 85, 130, 95, 75, 55, 80],
                                        "years": [40, 55, 80, 95, 120, 110, 90, 85, 60, 35],
                                        "claims": [9, 14, 10, 9, 8, 13, 6, 7, 5, 6]}}}}
  negative-binomial:
    summary: Counts that vary more than Poisson's
    value: |-
      {"problem": {"type": "negative-binomial", "matrix": [[1], [2], [3], [4], [5], [6], [7], [8]],
                   "target": [0, 7, 1, 0, 12, 2, 25, 3], "intercept": true}}
  trials:
    summary: Successes out of trials
    value: |-
      {"problem": {"type": "logistic", "matrix": [[1], [2], [3], [4]], "target": [1, 6, 11, 17],
                   "trials": [20, 20, 18, 19], "intercept": true}}
  tweedie:
    summary: Weighted amounts that may be zero
    value: |-
      {"problem": {"type": "tweedie", "power": 1.5, "matrix": [[1], [2], [3], [4], [5]],
                   "target": [0, 120, 0, 340, 610], "weights": [1, 0.5, 1, 1, 0.25], "intercept": true}}
  multinomial:
    summary: Three classes
    value: |-
      {"problem": {"type": "multinomial", "matrix": [[-3], [-2], [0], [1], [3], [4]],
                   "target": ["low", "low", "middle", "middle", "high", "high"], "l2": 0.1, "intercept": true}}
  quadratic:
    summary: A sparse quadratic with bounds
    value: |-
      {"problem": {"type": "quadratic",
                   "matrix": {"shape": [3, 3], "rows": [0, 0, 1, 1, 2], "columns": [0, 1, 1, 2, 2],
                              "values": [2, -1, 2, -1, 2]},
                   "mirror": true, "linear": -1, "lower": 0, "upper": [null, 1.5, null]}}
  path:
    summary: A cross-validated lasso
    value: |-
      {"problem": {"type": "least-squares", "intercept": true, "standardize": true,
                   "matrix": [[1, 0, 2], [0, 1, 1], [1, 1, 0], [2, 1, 1], [3, 0, 1], [0, 2, 3], [2, 2, 2], [1, 3, 0]],
                   "target": [5, 2, 1, 4, 5, 6, 7, 1]},
       "path": {"count": 20, "folds": 4}}
  targets:
    summary: Three targets on one matrix
    value: |-
      {"problem": {"type": "nnls", "matrix": [[1, 0], [1, 1], [0, 1]],
                   "targets": [[1, 0, 2], [3, 1, 1], [2, 1, -1]]}}
  portfolio:
    summary: "A portfolio: a quadratic with linear constraints"
    value: |-
      {"problem": {"type": "quadratic", "matrix": [[0.04, 0.006, 0], [0.006, 0.09, 0], [0, 0, 0.01]], "lower": 0,
                   "constraints": {"matrix": [[1, 1, 1], [0.07, 0.1, 0.03]], "lower": [1, 0.06], "upper": [1, null],
                                   "names": ["budget", "return"]}}}
  frontier:
    summary: "Scenarios: one portfolio for each of three returns"
    value: |-
      {"problem": {"type": "quadratic", "matrix": [[0.04, 0.006, 0], [0.006, 0.09, 0], [0, 0, 0.01]], "lower": 0,
                   "constraints": {"matrix": [[1, 1, 1], [0.07, 0.1, 0.03]], "upper": [1, null]}},
       "scenarios": {"constraints": {"lower": [[1, 0.05], [1, 0.06], [1, 0.08]]}}}
  unmixing:
    summary: Shares that sum to one, by accelerated ADMM
    value: |-
      {"problem": {"type": "nnls", "matrix": [[1, 0], [0, 1], [1, 1]], "target": [0.8, 0.4, 1],
                   "constraints": {"matrix": [[1, 1]], "lower": 1, "upper": 1}},
       "method": {"name": "eg-aa"}}
  linear:
    summary: A linear program
    value: |-
      {"problem": {"type": "linear", "linear": [-3, -5], "lower": 0,
                   "constraints": {"matrix": [[1, 0], [0, 2], [3, 2]], "upper": [4, 12, 18]}}}
  mps:
    summary: "An uploaded MPS file: fill in its id"
    value: |-
      {"problem": {"type": "mps", "dataset": "ID-OF-THE-UPLOADED-mps"}}
  infeasible:
    summary: Constraints that conflict
    value: |-
      {"problem": {"type": "linear", "linear": [1, 1], "lower": 0,
                   "constraints": {"matrix": [[1, 1], [1, 2]], "lower": [4, null], "upper": [null, 3],
                                   "names": ["demand", "capacity"]}}}
  paper:
    summary: The paper's method on Rosenbrock's function
    value: |-
      {"problem": {"type": "rosenbrock", "a": 20},
       "method": {"name": "eg-aa-paper", "step": 0.001, "memory": 2, "massGrowthLimit": 50, "hessianDamping": 0.05},
       "x0": [-1.5, 1.5],
       "stop": {"gradientNorm": 1e-6, "maxIterations": 5000},
       "trace": {"iterates": true, "coefficients": true}}
  curve:
    summary: A curve that is not linear in its parameters
    value: |-
      {"problem": {"type": "curve", "model": "top * conc / (half + conc)", "start": {"top": 200, "half": 0.1},
                   "data": {"conc": [0.02, 0.06, 0.11, 0.22, 0.56, 1.1]}, "target": [62, 102, 131, 155, 196, 204],
                   "lower": {"half": 0}}}
  formula:
    summary: An objective of your own
    value: |-
      {"problem": {"type": "formula", "objective": "sum(100*(x[1:] - x[:-1]^2)^2 + (1 - x[:-1])^2)",
                   "start": {"x": [-1.2, 1, 1]}}}

solve:
  table:
    summary: A small table with a text column
    value: |-
      {"problem": {"type": "least-squares", "target": "yield", "intercept": true,
                   "matrix": {"table": {"dose": [1, 2, 4, 1, 2, 4], "site": ["a", "a", "a", "b", "b", "b"],
                                        "yield": [3.1, 4.9, 9.2, 4.0, 6.1, 9.9]}}}}

predictWithModel:
  line:
    summary: Two rows for a saved model of two columns
    value: |-
      {"matrix": [[1, 2], [3, 4]],
       "model": {"format": 1, "type": "least-squares", "x": [2, 0.5], "intercepts": [1],
                 "encoding": {"task": "regression", "missing": "refuse", "labels": [],
                              "layout": {"columns": 2, "names": [], "header": false, "rowLabels": false, "unused": [],
                                         "categories": {}, "missingNumbers": []}}}}

checkExpression:
  model:
    summary: A model with two parameters and a column
    value: |-
      {"expression": "top * conc / (half + conc)"}

createAccelerator:
  default:
    summary: The default method, which needs no settings
    value: |-
      {"method": {"name": "eg-aa"}}
  bounds:
    summary: Two variables, both at least 0 and the first at most 1
    value: |-
      {"lower": 0, "upper": [1, null]}
  anderson:
    summary: Plain Anderson acceleration
    value: |-
      {"method": {"name": "aa", "memory": 3}}

takeStep:
  map:
    summary: "A map: g(x) = cos x"
    value: |-
      {"x": [1, 0], "mapped": [0.5403023058681398, 1]}
  map-and-objective:
    summary: A map that lowers an objective (on a new accelerator)
    value: |-
      {"x": [1, 1], "mapped": [0.9, 0], "objective": 5.5}
  gradient:
    summary: An objective and its gradient (on a new accelerator)
    value: |-
      {"x": [1, 1], "objective": 5.5, "gradient": [1, 10]}

takeRawStep:
  text:
    summary: "Bytes that can be typed: x = 32.5, mapped = 0.000477"
    value: |-
      @@@@@@@@????????

predict:
  rows:
    summary: Two rows for the job of the first example
    value: |-
      {"matrix": [[1, 2], [3, 4]]}
  uploaded:
    summary: An uploaded table, for the job that fits one
    value: |-
      {"dataset": "ID-OF-THE-UPLOADED-table"}

createSimulation:
  nesterov:
    summary: The limit of Nesterov's method
    value: |-
      {"problem": {"type": "rosenbrock", "a": 1}, "equation": {"name": "vanishing-damping", "damping": "3/t"},
       "endTime": 20, "samples": 201}
  growing-mass:
    summary: A growing mass pumps energy in
    value: |-
      {"problem": {"type": "quadratic", "matrix": {"diagonal": [1, 25]}}, "x0": [1, 1],
       "equation": {"name": "variable-mass", "mass": {"times": [0, 10], "values": [1, 11]}, "damping": 0.2}}

createStudy:
  sweep:
    summary: Three methods, with a sweep over memory
    value: |-
      {"problem": {"type": "quadratic", "matrix": {"diagonal": [1, 3, 10, 30, 100, 300]}, "linear": -1},
       "methods": [{"name": "nag"}, {"name": "aa", "memory": [1, 3, 5]}, {"name": "eg-aa", "preconditioner": "none"}],
       "stop": {"gradientNorm": 1e-8}}

runExperiment:
  paper:
    summary: As in the paper
    value: |-
      {}
  changed:
    summary: Another seed and memory
    value: |-
      {"seed": 7, "memory": [2, 4]}

uploadDataset:
  table:
    summary: A table with a text column
    value: |
      area,rooms,district,price
      54,2,north,182
      71,3,centre,301
      38,1,centre,190
      92,4,south,268
      65,3,north,215
      80,3,south,231
      47,2,centre,221
  libsvm:
    summary: LIBSVM
    value: |
      +1 1:0.9 3:1.2
      -1 1:-0.4 2:1
      +1 2:0.3 3:0.7
      -1 1:0.2 2:0.8 3:0.9
  matrix-market:
    summary: Matrix Market
    value: |
      %%MatrixMarket matrix coordinate real symmetric
      3 3 5
      1 1 2
      2 1 -1
      2 2 2
      3 2 -1
      3 3 2
  mps:
    summary: A linear program
    value: |
      NAME WORKSHOP
      ROWS
       N cost
       L wood
       L hours
      COLUMNS
       chairs cost -3 wood 1
       chairs hours 3
       tables cost -5 wood 2
       tables hours 2
      RHS
       limit wood 14 hours 18
      ENDATA
