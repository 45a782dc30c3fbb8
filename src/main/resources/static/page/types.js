/** The parts of the API's answers that the page reads. `openapi/openapi.yaml` describes them in full. */

/** @typedef {(root: HTMLElement, id: string, signal: AbortSignal) => Promise<void>} View */
/** @typedef {{name: string} & Record<string, string | number | boolean>} Method */
/** @typedef {number | string | boolean | null} Cell */

/**
 * @typedef {object} Result
 * @property {string} termination
 * @property {string} message
 * @property {number[]} [x]
 * @property {Record<string, number | number[]>} [variables]
 * @property {number} [intercept]
 * @property {number[]} [intercepts]
 * @property {Cell[]} [labels]
 * @property {string[]} [variableNames]
 * @property {number[]} [standardDeviations]
 * @property {number} [threshold]
 * @property {{gap: number | null, evidence?: string}} [optimality]
 * @property {boolean} [maximised]
 * @property {number[]} [duals]
 * @property {number[]} [certificate]
 * @property {string[]} [rowNames]
 * @property {number} [constraintViolation]
 * @property {PenaltyPath} [path]
 * @property {{total: number, finished: number, converged: number}} [solutions]
 * @property {Cell} [positiveLabel]
 * @property {number | null} objective
 * @property {number | null} gradientNorm
 * @property {number} iterations
 * @property {number} gradientEvaluations
 * @property {number} solveSeconds
 * @property {Method} [method]
 * @property {string} [baseStep]
 * @property {number} [theta]
 * @property {Inference} [inference]
 * @property {Fit} [fit]
 * @property {{rowsUsed: number, rowsDropped: number, cellsFilled: number}} [preparation]
 * @property {string[]} warnings
 * @property {string} [equation]
 * @property {number} [time]
 * @property {number} [energy]
 * @property {number} [balanceError]
 */

/**
 * @typedef {object} Inference whose arrays have an entry for each of x, and then for each intercept
 * @property {(number | null)[]} standardErrors
 * @property {(number | null)[]} lower
 * @property {(number | null)[]} upper
 * @property {(number | null)[]} pValues
 * @property {(number | null)[][]} [covariance]
 * @property {number[]} references
 * @property {number} level
 * @property {number} [degreesOfFreedom]
 * @property {number} [dispersion]
 * @property {number} [aic]
 */

/** @typedef {{rows: number} & Partial<Record<string, number>>} Fit */

/**
 * @typedef {object} PenaltyPath
 * @property {number[]} penalties
 * @property {(number | null)[]} [validationLoss]
 * @property {(number | null)[]} [standardError]
 * @property {number} chosen
 */

/**
 * @typedef {object} Solutions of many targets or scenarios
 * @property {string[]} [target]
 * @property {string[]} [scenario]
 * @property {number[][]} x
 * @property {number[]} intercept
 * @property {number[]} [threshold]
 * @property {((number | null)[] | null)[]} [standardErrors]
 * @property {string[]} termination
 */

/**
 * @typedef {object} Predictions
 * @property {(Cell | Cell[])[]} predictions
 * @property {(number | null)[]} [probabilities]
 * @property {Cell} [positiveLabel]
 * @property {(number | null)[][]} [labelProbabilities]
 * @property {Cell[]} [targets]
 * @property {Fit} [fit]
 * @property {string[]} [warnings]
 */

/**
 * @typedef {object} Progress
 * @property {number} [done]
 * @property {number} [total]
 * @property {number} iteration
 * @property {number} [objective]
 * @property {number} [gradientNorm]
 * @property {number} [gradientEvaluations]
 * @property {number} [seconds]
 * @property {number} [time]
 */

/** @typedef {{status?: string, progress?: Progress, result?: Result, error?: string}} Work a job, or a study's run */
/** @typedef {{id: string, name?: string}} Source the data set of a job or a study */

/**
 * @typedef {object} Summary
 * @property {string} type
 * @property {number} [rows]
 * @property {number} variables
 * @property {number} [constraints]
 * @property {Method} [method]
 * @property {Source} [dataset]
 */

/** @typedef {Work & {id: string, kind: string, study?: string, status: string, createdAt: string, summary: Summary}} Job */
/** @typedef {{evaluations: number, time: number}} Rank */
/** @typedef {Work & {job: string, case?: string, label: string, method: Method, rank?: Rank}} Run */

/**
 * @typedef {object} Study
 * @property {string} id
 * @property {string} status
 * @property {string} createdAt
 * @property {string} type
 * @property {Source} [dataset]
 * @property {string} [experiment]
 * @property {Record<string, unknown>} [parameters]
 * @property {Run[]} runs
 */

/**
 * @typedef {object} Experiment
 * @property {string} name
 * @property {string} title
 * @property {string} description
 * @property {string[]} parameters
 * @property {{methods: string[], stop: Record<string, number>} & Record<string, unknown>} defaults
 */

/**
 * @typedef {object} Dataset
 * @property {string} id
 * @property {string} [name]
 * @property {string} format
 * @property {number} rows
 * @property {number} columns
 * @property {string} createdAt
 * @property {number} missingCells
 * @property {Record<string, string>} settings
 * @property {string[]} [columnNames]
 * @property {string[]} [columnKinds]
 * @property {number[]} [columnMissing]
 * @property {Record<string, string[]>} [categories]
 * @property {Cell[][]} preview
 * @property {Cell[]} [previewLabels]
 * @property {{maximise: boolean, quadraticEntries: number}} [program]
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Accelerator
 * @property {string} id
 * @property {Method} method
 * @property {number} steps
 * @property {number} [dimension]
 * @property {number} [residualNorm]
 * @property {string} createdAt
 */

/** @typedef {Partial<Record<string, (number | null)[]>>} Columns a trace's columns of numbers */
/** @typedef {{columns: Columns, positions: number[][], rows: number, thinned: boolean}} Trace */
/** @typedef {{x1: number[], x2: number[], objective: (number | null)[][]}} Landscape */

export {};
