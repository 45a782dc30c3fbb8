openapi: 3.1.0
info:
  title: egaa
  description: |-
    Solves optimisation problems with Energy-Guarded Anderson Acceleration. Post a problem to `/v1/jobs?wait=30` and read `result` in the answer.

    JSON is strict: unknown fields, NaN and Infinity are refused. A request body may be gzip. Errors are RFC 9457 problem details that name the field, the value and the remedy.
  version: "1"
servers:
- url: http://localhost:8080
  description: Generated server url
security:
- bearer: []
- {}
tags:
- name: Jobs
  description: "Solve a problem, follow its progress, and use its answer."
- name: Accelerators
  description: "Speed up a loop of your own: send each iterate, and get the next point\
    \ to evaluate."
- name: Data sets
  description: Files that are uploaded once and then used by id.
- name: Simulations
  description: "Integrate the paper's differential equations, and map the landscape\
    \ that they move on."
- name: Studies
  description: "Compare methods on one problem, or rerun the paper's experiments."
paths:
  /v1/accelerators:
    get:
      tags:
      - Accelerators
      summary: List your accelerators
      description: "Newest first, and without their vectors."
      operationId: listAccelerators
      parameters:
      - name: limit
        in: query
        description: The most items on a page.
        schema:
          type: integer
          format: int32
          default: 50
          maximum: 1000
          minimum: 1
      - name: cursor
        in: query
        description: The `next` of the page before. Leave it out for the first page.
        schema:
          type: string
      responses:
        "200":
          description: One page of accelerators.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageAccelerator"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
    post:
      tags:
      - Accelerators
      summary: Create an accelerator
      description: "Use one for each loop, and delete it when the loop ends."
      operationId: createAccelerator
      parameters:
      - name: Idempotency-Key
        in: header
        description: "Any text of your own, up to 255 characters. Sending the same\
          \ request with the same key again returns what the first created, so a retry\
          \ is safe."
        required: false
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/AcceleratorRequest"
            examples:
              default:
                summary: "The default method, which needs no settings"
                value:
                  method:
                    name: eg-aa
              bounds:
                summary: "Two variables, both at least 0 and the first at most 1"
                value:
                  lower: 0
                  upper:
                  - 1
                  - null
              anderson:
                summary: Plain Anderson acceleration
                value:
                  method:
                    name: aa
                    memory: 3
        required: true
      responses:
        "201":
          description: The accelerator.
          headers:
            Location:
              description: Its address.
              style: simple
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Accelerator"
        "429":
          description: You have as many accelerators as one caller may.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/accelerators/{id}:
    get:
      tags:
      - Accelerators
      summary: Describe an accelerator
      description: "To resume a loop, evaluate `last.next` and send it as step number\
        \ `steps`."
      operationId: getAccelerator
      parameters:
      - name: id
        in: path
        description: The accelerator's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: "The accelerator, with its latest answer."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Accelerator"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
    delete:
      tags:
      - Accelerators
      summary: Delete an accelerator
      description: Its history and its trace go with it.
      operationId: deleteAccelerator
      parameters:
      - name: id
        in: path
        description: The accelerator's id.
        required: true
        schema:
          type: string
      responses:
        "204":
          description: It is gone.
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/accelerators/{id}/steps:
    post:
      tags:
      - Accelerators
      summary: "Send one evaluation, and get the next point"
      description: "The step is stored before it is answered, and a refused one changes\
        \ nothing. If you cannot evaluate the point that you were given, send `{\"\
        failed\": true}`."
      operationId: takeStep
      parameters:
      - name: id
        in: path
        description: The accelerator's id.
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/StepRequest"
            examples:
              map:
                summary: "A map: g(x) = cos x"
                value:
                  x:
                  - 1
                  - 0
                  mapped:
                  - 0.5403023058681398
                  - 1
              map-and-objective:
                summary: A map that lowers an objective (on a new accelerator)
                value:
                  x:
                  - 1
                  - 1
                  mapped:
                  - 0.9
                  - 0
                  objective: 5.5
              gradient:
                summary: An objective and its gradient (on a new accelerator)
                value:
                  x:
                  - 1
                  - 1
                  objective: 5.5
                  gradient:
                  - 1
                  - 10
        required: true
      responses:
        "200":
          description: The next point.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/StepAnswer"
        "409":
          description: '`step` is neither the next number nor a repeat of a recent
            step.'
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        "413":
          description: "The dimension is past a limit, or past your storage quota."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/accelerators/{id}/steps/raw:
    post:
      tags:
      - Accelerators
      summary: "The same, with the vectors as raw doubles"
      description: "For large vectors. Doubles are IEEE 754, little-endian, with no\
        \ header. Raw and JSON steps can be mixed."
      operationId: takeRawStep
      parameters:
      - name: id
        in: path
        description: The accelerator's id.
        required: true
        schema:
          type: string
      - name: step
        in: query
        description: "This step's number, counted from 0. With it, a retry is safe:\
          \ the same request gets the same answer, and any other request out of turn\
          \ gets 409."
        required: false
        schema:
          type: integer
          format: int32
      - name: objective
        in: query
        description: "The value at `x` of a function to minimise. With a map, it must\
          \ be one that the map lowers, such as EM's negative log-likelihood."
        required: false
        schema:
          type: number
          format: double
      - name: gradient
        in: query
        description: "True if the body's second half is the gradient, and not `mapped`."
        required: false
        schema:
          type: boolean
          default: false
      - name: failed
        in: query
        description: True if the last answer's `next` could not be evaluated. The
          answer is then a safer point.
        required: false
        schema:
          type: boolean
          default: false
      requestBody:
        description: "`x` and then `mapped`, or `x` and then the gradient: 16 bytes\
          \ for each variable. Empty with `failed`."
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
            examples:
              text:
                summary: "Bytes that can be typed: x = 32.5, mapped = 0.000477"
                value: '@@@@@@@@????????'
      responses:
        "200":
          description: "The next point: 8 bytes for each variable."
          headers:
            Step-Diagnostics:
              description: "The `StepAnswer` as JSON, without `next`, `theta` and\
                \ `gamma`."
              required: true
              style: simple
              schema:
                type: string
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        "409":
          description: '`step` is neither the next number nor a repeat of a recent
            step.'
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        "413":
          description: "The dimension is past a limit, or past your storage quota."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/accelerators/{id}/trace:
    get:
      tags:
      - Accelerators
      summary: Read an accelerator's trace
      description: "Row k describes the point that step k sent, and the answer that\
        \ proposed it."
      operationId: getAcceleratorTrace
      parameters:
      - name: id
        in: path
        description: The accelerator's id.
        required: true
        schema:
          type: string
      - name: rows
        in: query
        description: "Thins the trace evenly to at most this many rows, at least 2."
        required: false
        schema:
          type: integer
          format: int32
      - name: columns
        in: query
        description: "The columns to send, separated by commas. Left out, all are\
          \ sent."
        required: false
        schema:
          type: string
      responses:
        "200":
          description: "The trace, as JSON or, by `Accept`, as CSV."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Trace"
            text/csv:
              schema:
                type: string
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/datasets:
    get:
      tags:
      - Data sets
      summary: List your data sets
      description: Newest first.
      operationId: listDatasets
      parameters:
      - name: limit
        in: query
        description: The most items on a page.
        schema:
          type: integer
          format: int32
          default: 50
          maximum: 1000
          minimum: 1
      - name: cursor
        in: query
        description: The `next` of the page before. Leave it out for the first page.
        schema:
          type: string
      responses:
        "200":
          description: One page of data sets.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageDatasetSummary"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
    post:
      tags:
      - Data sets
      summary: Upload a file
      description: "Reads CSV, TSV or space-aligned text, `.xlsx`, Parquet, ARFF,\
        \ MPS, LIBSVM, Matrix Market, `.npy` or SciPy's sparse `.npz`, plain or packed\
        \ with gzip, bzip2, xz or zip. Send the file as the body, whatever its `Content-Type`,\
        \ or as the form field `file`. Everything is detected from the content; the\
        \ parameters override that. Check `preview` and `warnings` in the answer."
      operationId: uploadDataset
      parameters:
      - name: name
        in: query
        description: A name to show in lists. A form's file name is the default.
        schema:
          type: string
      - name: format
        in: query
        description: The file's format.
        schema:
          type: string
          enum:
          - csv
          - libsvm
          - matrix-market
          - npy
          - npz
          - xlsx
          - arff
          - parquet
          - mps
      - name: encoding
        in: query
        description: "The text's encoding, such as `windows-1251` or `shift_jis`."
        schema:
          type: string
      - name: delimiter
        in: query
        description: "What separates cells: `comma`, `semicolon`, `tab`, `space`,\
          \ `aligned` (two spaces or more), `none`, or one punctuation mark."
        schema:
          type: string
      - name: decimal
        in: query
        description: The decimal mark. The other one then separates thousands.
        schema:
          type: string
          enum:
          - point
          - comma
      - name: sense
        in: query
        description: "The sense of an MPS file's objective, which GLPK leaves out."
        schema:
          type: string
          enum:
          - minimise
          - maximise
      - name: header
        in: query
        description: Whether the table's first row names its columns.
        schema:
          type: boolean
      - name: skipRows
        in: query
        description: "The lines above the table and its header, blank ones included."
        schema:
          type: integer
          format: int32
      - name: footerRows
        in: query
        description: "The rows below the table, up to 100, blank ones not included."
        schema:
          type: integer
          format: int32
      - name: missingValues
        in: query
        description: "The cells that mean \"missing\", separated by commas, in place\
          \ of `NA`, `?` and the like. An empty cell always does."
        schema:
          type: string
      - name: textColumns
        in: query
        description: "Columns to read as categories whatever they hold, by name or\
          \ by position from 1, separated by commas."
        schema:
          type: string
      - name: numberColumns
        in: query
        description: "Columns that hold numbers, and not codes, despite leading zeros.\
          \ They are named as in `textColumns`."
        schema:
          type: string
      - name: mergeSpellings
        in: query
        description: "Whether texts that differ only in case are one category. By\
          \ default words such as `Male` and `male` are, and codes such as `AaBb`\
          \ and `aabb` are not."
        schema:
          type: boolean
      - name: sheet
        in: query
        description: "A workbook's sheet, by name or by position from 1."
        schema:
          type: string
      - name: member
        in: query
        description: The array or file to read from an archive that holds several.
        schema:
          type: string
      - name: indexBase
        in: query
        description: "The index of a LIBSVM file's first feature, 0 or 1."
        schema:
          type: integer
          format: int32
      requestBody:
        description: "The file. For examples that can be typed, select `text/plain`."
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
                  description: The file.
              required:
              - file
          text/plain:
            schema:
              type: string
            examples:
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
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        "200":
          description: "You already have these bytes, read with these parameters."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
        "201":
          description: The data set is stored.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
        "400":
          description: The file is faulty or ambiguous.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        "413":
          description: The file is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        "415":
          description: The file is of a kind that cannot be read.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/datasets/{id}:
    get:
      tags:
      - Data sets
      summary: Describe a data set
      description: Gives the same answer as its upload did.
      operationId: getDataset
      parameters:
      - name: id
        in: path
        description: The data set's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The data set.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
        "404":
          description: You have no such data set.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
    delete:
      tags:
      - Data sets
      summary: Delete a data set
      description: "Finished jobs keep their results, and can still predict."
      operationId: deleteDataset
      parameters:
      - name: id
        in: path
        description: The data set's id.
        required: true
        schema:
          type: string
      responses:
        "204":
          description: The data set is gone.
        "404":
          description: You have no such data set.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        "409":
          description: An unfinished job needs it.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/datasets/{id}/sample:
    get:
      tags:
      - Data sets
      summary: Get rows to plot
      description: "Gives every row, or else 2000 from all over the file, the same\
        \ each time."
      operationId: getDatasetSample
      parameters:
      - name: id
        in: path
        description: The data set's id.
        required: true
        schema:
          type: string
      - name: columns
        in: query
        description: "The positions, from 1, of up to 50 columns of numbers."
        required: false
        schema:
          type: array
          default:
          - 1
          items:
            type: integer
            format: int32
      responses:
        "200":
          description: The rows.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RowSample"
        "404":
          description: You have no such data set.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/datasets/{id}/values:
    get:
      tags:
      - Data sets
      summary: List the different numbers in a column
      description: Looks at every row. The categories of a text column are in the
        data set's description.
      operationId: getDatasetValues
      parameters:
      - name: id
        in: path
        description: The data set's id.
        required: true
        schema:
          type: string
      - name: column
        in: query
        description: "The column's position, from 1. By default a LIBSVM file's labels,\
          \ or else 1."
        required: false
        schema:
          type: integer
          format: int32
      responses:
        "200":
          description: The numbers.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ColumnValues"
        "404":
          description: You have no such data set.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/experiments:
    get:
      tags:
      - Studies
      summary: List the paper's experiments
      description: "Lists the paper's five in its order and one more, with their parameters\
        \ and defaults."
      operationId: listExperiments
      responses:
        "200":
          description: The one page of experiments.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageExperiment"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/experiments/{name}:
    post:
      tags:
      - Studies
      summary: Run one of the paper's experiments
      description: "Starts it as a study. Data that it generates are stored with its\
        \ jobs, and go with them."
      operationId: runExperiment
      parameters:
      - name: name
        in: path
        description: The experiment.
        required: true
        schema:
          type: string
          enum:
          - rosenbrock
          - logistic
          - nnls
          - quadratic
          - sensitivity
          - functions
        example: rosenbrock
      - name: Idempotency-Key
        in: header
        description: "Any text of your own, up to 255 characters. Sending the same\
          \ request with the same key again returns what the first created, so a retry\
          \ is safe."
        required: false
        schema:
          type: string
      - name: wait
        in: query
        description: "Seconds to wait for the work to end. The answer comes as soon\
          \ as it does, or else at this deadline, with the work as it stands."
        schema:
          type: number
          format: double
          maximum: 3600
          minimum: 0
        example: 30
      requestBody:
        description: "What to change. With no body, the experiment runs as in the\
          \ paper."
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ExperimentParameters"
            examples:
              paper:
                summary: As in the paper
                value: {}
              changed:
                summary: Another seed and memory
                value:
                  seed: 7
                  memory:
                  - 2
                  - 4
      responses:
        "200":
          description: Every run ended within `wait`.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
        "202":
          description: "The study is stored, and will run."
          headers:
            Location:
              description: The study's address.
              style: simple
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/expressions:
    post:
      tags:
      - Jobs
      summary: List an expression's names
      description: Checks the syntax of a formula's objective or a curve's model.
        It stores nothing.
      operationId: checkExpression
      requestBody:
        description: The text.
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ExpressionRequest"
            examples:
              model:
                summary: A model with two parameters and a column
                value:
                  expression: top * conc / (half + conc)
        required: true
      responses:
        "200":
          description: The syntax is right.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ExpressionNames"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs:
    get:
      tags:
      - Jobs
      summary: List jobs
      description: "Lists your jobs, newest first. Their results leave out `x` and\
        \ `variableNames`."
      operationId: listJobs
      parameters:
      - name: status
        in: query
        description: Lists only the jobs with this status.
        required: false
        schema:
          type: string
          enum:
          - queued
          - running
          - completed
          - cancelled
          - failed
      - name: standalone
        in: query
        description: Leaves out the runs of studies.
        required: false
        schema:
          type: boolean
          default: false
      - name: limit
        in: query
        description: The most items on a page.
        schema:
          type: integer
          format: int32
          default: 50
          maximum: 1000
          minimum: 1
      - name: cursor
        in: query
        description: The `next` of the page before. Leave it out for the first page.
        schema:
          type: string
      responses:
        "200":
          description: A page of jobs.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageJob"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
    post:
      tags:
      - Jobs
      summary: Solve a problem
      description: "Checks the request, then stores and queues a job. With `wait`,\
        \ the answer holds the result."
      operationId: createJob
      parameters:
      - name: Idempotency-Key
        in: header
        description: "Any text of your own, up to 255 characters. Sending the same\
          \ request with the same key again returns what the first created, so a retry\
          \ is safe."
        required: false
        schema:
          type: string
      - name: wait
        in: query
        description: "Seconds to wait for the work to end. The answer comes as soon\
          \ as it does, or else at this deadline, with the work as it stands."
        schema:
          type: number
          format: double
          maximum: 3600
          minimum: 0
        example: 30
      requestBody:
        description: "The problem, and optionally how to solve it."
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/JobRequest"
            examples:
              nnls:
                summary: Non-negative least squares
                value:
                  problem:
                    type: nnls
                    matrix:
                    - - 2
                      - 1
                    - - 1
                      - 1
                    target:
                    - 1
                    - 2
              uploaded:
                summary: "An uploaded table: fill in its id"
                value:
                  problem:
                    type: least-squares
                    matrix:
                      dataset: ID-OF-THE-UPLOADED-table
                    target: price
                    intercept: true
              by-name:
                summary: "Columns, weights and bounds by name"
                value:
                  problem:
                    type: least-squares
                    matrix:
                      dataset: ID-OF-THE-UPLOADED-table
                    target: price
                    columns:
                    - area
                    - district
                    weights: rooms
                    intercept: true
                    lower:
                      area: 0
                    l1: 0.5
                    standardize: true
                    penaltyFactors:
                      area: 0
              logistic:
                summary: Logistic regression
                value:
                  problem:
                    type: logistic
                    matrix:
                    - - -2
                    - - -1
                    - - 1
                    - - 2
                    target:
                    - "no"
                    - "no"
                    - "yes"
                    - "yes"
                    l2: 0.25
                    intercept: true
              inference:
                summary: "Standard errors, with a reference category"
                value:
                  problem:
                    type: poisson
                    matrix:
                      table:
                        site:
                        - a
                        - a
                        - b
                        - b
                        count:
                        - 1
                        - 3
                        - 5
                        - 7
                    target: count
                    intercept: true
                    reference:
                      site: b
                  inference: {}
              lasso:
                summary: Lasso
                value:
                  problem:
                    type: least-squares
                    matrix:
                    - - 1
                      - 0
                      - 2
                    - - 0
                      - 1
                      - 1
                    - - 1
                      - 1
                      - 0
                    - - 2
                      - 1
                      - 1
                    target:
                    - 5
                    - 2
                    - 1
                    - 4
                    l1: 0.1
              huber:
                summary: A line that resists an outlier
                value:
                  problem:
                    type: huber
                    matrix:
                    - - 1
                    - - 2
                    - - 3
                    - - 4
                    - - 5
                    - - 6
                    target:
                    - 2.1
                    - 3.9
                    - 6.2
                    - 40
                    - 9.8
                    - 12.1
                    intercept: true
              poisson:
                summary: Counts with an exposure
                value:
                  problem:
                    type: poisson
                    matrix:
                    - - 0
                    - - 0
                    - - 1
                    - - 1
                    target:
                    - 2
                    - 5
                    - 7
                    - 12
                    offset:
                    - 0
                    - 0.693
                    - 0
                    - 0.693
                    intercept: true
              terms:
                summary: "Terms: a spline, categories and their product with a column"
                value:
                  problem:
                    type: poisson
                    target: claims
                    offset: log(years)
                    intercept: true
                    terms:
                    - "spline(age, 2)"
                    - factor(zone)
                    - factor(zone):power
                    matrix:
                      table:
                        age:
                        - 19
                        - 23
                        - 28
                        - 34
                        - 41
                        - 47
                        - 53
                        - 60
                        - 66
                        - 74
                        zone:
                        - 1
                        - 2
                        - 1
                        - 2
                        - 1
                        - 2
                        - 1
                        - 2
                        - 1
                        - 2
                        power:
                        - 60
                        - 90
                        - 110
                        - 70
                        - 85
                        - 130
                        - 95
                        - 75
                        - 55
                        - 80
                        years:
                        - 40
                        - 55
                        - 80
                        - 95
                        - 120
                        - 110
                        - 90
                        - 85
                        - 60
                        - 35
                        claims:
                        - 9
                        - 14
                        - 10
                        - 9
                        - 8
                        - 13
                        - 6
                        - 7
                        - 5
                        - 6
              negative-binomial:
                summary: Counts that vary more than Poisson's
                value:
                  problem:
                    type: negative-binomial
                    matrix:
                    - - 1
                    - - 2
                    - - 3
                    - - 4
                    - - 5
                    - - 6
                    - - 7
                    - - 8
                    target:
                    - 0
                    - 7
                    - 1
                    - 0
                    - 12
                    - 2
                    - 25
                    - 3
                    intercept: true
              trials:
                summary: Successes out of trials
                value:
                  problem:
                    type: logistic
                    matrix:
                    - - 1
                    - - 2
                    - - 3
                    - - 4
                    target:
                    - 1
                    - 6
                    - 11
                    - 17
                    trials:
                    - 20
                    - 20
                    - 18
                    - 19
                    intercept: true
              tweedie:
                summary: Weighted amounts that may be zero
                value:
                  problem:
                    type: tweedie
                    power: 1.5
                    matrix:
                    - - 1
                    - - 2
                    - - 3
                    - - 4
                    - - 5
                    target:
                    - 0
                    - 120
                    - 0
                    - 340
                    - 610
                    weights:
                    - 1
                    - 0.5
                    - 1
                    - 1
                    - 0.25
                    intercept: true
              multinomial:
                summary: Three classes
                value:
                  problem:
                    type: multinomial
                    matrix:
                    - - -3
                    - - -2
                    - - 0
                    - - 1
                    - - 3
                    - - 4
                    target:
                    - low
                    - low
                    - middle
                    - middle
                    - high
                    - high
                    l2: 0.1
                    intercept: true
              quadratic:
                summary: A sparse quadratic with bounds
                value:
                  problem:
                    type: quadratic
                    matrix:
                      shape:
                      - 3
                      - 3
                      rows:
                      - 0
                      - 0
                      - 1
                      - 1
                      - 2
                      columns:
                      - 0
                      - 1
                      - 1
                      - 2
                      - 2
                      values:
                      - 2
                      - -1
                      - 2
                      - -1
                      - 2
                    mirror: true
                    linear: -1
                    lower: 0
                    upper:
                    - null
                    - 1.5
                    - null
              path:
                summary: A cross-validated lasso
                value:
                  problem:
                    type: least-squares
                    intercept: true
                    standardize: true
                    matrix:
                    - - 1
                      - 0
                      - 2
                    - - 0
                      - 1
                      - 1
                    - - 1
                      - 1
                      - 0
                    - - 2
                      - 1
                      - 1
                    - - 3
                      - 0
                      - 1
                    - - 0
                      - 2
                      - 3
                    - - 2
                      - 2
                      - 2
                    - - 1
                      - 3
                      - 0
                    target:
                    - 5
                    - 2
                    - 1
                    - 4
                    - 5
                    - 6
                    - 7
                    - 1
                  path:
                    count: 20
                    folds: 4
              targets:
                summary: Three targets on one matrix
                value:
                  problem:
                    type: nnls
                    matrix:
                    - - 1
                      - 0
                    - - 1
                      - 1
                    - - 0
                      - 1
                    targets:
                    - - 1
                      - 0
                      - 2
                    - - 3
                      - 1
                      - 1
                    - - 2
                      - 1
                      - -1
              portfolio:
                summary: "A portfolio: a quadratic with linear constraints"
                value:
                  problem:
                    type: quadratic
                    matrix:
                    - - 0.04
                      - 0.006
                      - 0
                    - - 0.006
                      - 0.09
                      - 0
                    - - 0
                      - 0
                      - 0.01
                    lower: 0
                    constraints:
                      matrix:
                      - - 1
                        - 1
                        - 1
                      - - 0.07
                        - 0.1
                        - 0.03
                      lower:
                      - 1
                      - 0.06
                      upper:
                      - 1
                      - null
                      names:
                      - budget
                      - return
              frontier:
                summary: "Scenarios: one portfolio for each of three returns"
                value:
                  problem:
                    type: quadratic
                    matrix:
                    - - 0.04
                      - 0.006
                      - 0
                    - - 0.006
                      - 0.09
                      - 0
                    - - 0
                      - 0
                      - 0.01
                    lower: 0
                    constraints:
                      matrix:
                      - - 1
                        - 1
                        - 1
                      - - 0.07
                        - 0.1
                        - 0.03
                      upper:
                      - 1
                      - null
                  scenarios:
                    constraints:
                      lower:
                      - - 1
                        - 0.05
                      - - 1
                        - 0.06
                      - - 1
                        - 0.08
              unmixing:
                summary: "Shares that sum to one, by accelerated ADMM"
                value:
                  problem:
                    type: nnls
                    matrix:
                    - - 1
                      - 0
                    - - 0
                      - 1
                    - - 1
                      - 1
                    target:
                    - 0.8
                    - 0.4
                    - 1
                    constraints:
                      matrix:
                      - - 1
                        - 1
                      lower: 1
                      upper: 1
                  method:
                    name: eg-aa
              linear:
                summary: A linear program
                value:
                  problem:
                    type: linear
                    linear:
                    - -3
                    - -5
                    lower: 0
                    constraints:
                      matrix:
                      - - 1
                        - 0
                      - - 0
                        - 2
                      - - 3
                        - 2
                      upper:
                      - 4
                      - 12
                      - 18
              mps:
                summary: "An uploaded MPS file: fill in its id"
                value:
                  problem:
                    type: mps
                    dataset: ID-OF-THE-UPLOADED-mps
              infeasible:
                summary: Constraints that conflict
                value:
                  problem:
                    type: linear
                    linear:
                    - 1
                    - 1
                    lower: 0
                    constraints:
                      matrix:
                      - - 1
                        - 1
                      - - 1
                        - 2
                      lower:
                      - 4
                      - null
                      upper:
                      - null
                      - 3
                      names:
                      - demand
                      - capacity
              paper:
                summary: The paper's method on Rosenbrock's function
                value:
                  problem:
                    type: rosenbrock
                    a: 20
                  method:
                    name: eg-aa-paper
                    step: 0.001
                    memory: 2
                    massGrowthLimit: 50
                    hessianDamping: 0.05
                  x0:
                  - -1.5
                  - 1.5
                  stop:
                    gradientNorm: 1.0E-6
                    maxIterations: 5000
                  trace:
                    iterates: true
                    coefficients: true
              curve:
                summary: A curve that is not linear in its parameters
                value:
                  problem:
                    type: curve
                    model: top * conc / (half + conc)
                    start:
                      top: 200
                      half: 0.1
                    data:
                      conc:
                      - 0.02
                      - 0.06
                      - 0.11
                      - 0.22
                      - 0.56
                      - 1.1
                    target:
                    - 62
                    - 102
                    - 131
                    - 155
                    - 196
                    - 204
                    lower:
                      half: 0
              formula:
                summary: An objective of your own
                value:
                  problem:
                    type: formula
                    objective: "sum(100*(x[1:] - x[:-1]^2)^2 + (1 - x[:-1])^2)"
                    start:
                      x:
                      - -1.2
                      - 1
                      - 1
        required: true
      responses:
        "200":
          description: The job ended within `wait`.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        "202":
          description: "The job is stored, and will run."
          headers:
            Location:
              description: The job's address.
              style: simple
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        "400":
          description: The request is wrong; `field` says where.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        "413":
          description: "The job would never fit in a worker's memory, or in your storage."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        "429":
          description: You have too many unfinished jobs. Try again after `Retry-After`
            seconds.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}:
    get:
      tags:
      - Jobs
      summary: Get a job
      description: "Returns the job as it stands, or with `wait` as soon as it ends."
      operationId: getJob
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      - name: wait
        in: query
        description: "Seconds to wait for the work to end. The answer comes as soon\
          \ as it does, or else at this deadline, with the work as it stands."
        schema:
          type: number
          format: double
          maximum: 3600
          minimum: 0
        example: 30
      responses:
        "200":
          description: The job.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
    delete:
      tags:
      - Jobs
      summary: Delete a job
      description: "Removes the job with its result and trace, stopping it if it runs."
      operationId: deleteJob
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      responses:
        "204":
          description: The job is gone.
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/cancel:
    post:
      tags:
      - Jobs
      summary: Cancel a job
      description: "Stops the job, which keeps its best iterate so far, and waits\
        \ up to 5 seconds for it to end. A job that has already ended is left as it\
        \ is."
      operationId: cancelJob
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The job.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/coefficients:
    get:
      tags:
      - Jobs
      summary: Download a job's coefficients
      description: "Returns CSV with a line for the intercept, if there is one, and\
        \ for each variable by name. A multinomial model has these lines for each\
        \ label, which a first column names. With `inference`, the columns `standardError`,\
        \ `lower`, `upper` and `pValue` follow."
      operationId: getJobCoefficients
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The coefficients.
          content:
            text/csv:
              schema:
                type: string
        "409":
          description: The job is not a solve with an answer.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/duals:
    get:
      tags:
      - Jobs
      summary: Download a job's dual values
      description: "Returns CSV with a line for each linear constraint: its `row`,\
        \ by name or else by position from 1, and its `dual`. After `infeasible`,\
        \ the second column is its `weight` in the certificate."
      operationId: getJobDuals
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The dual values.
          content:
            text/csv:
              schema:
                type: string
        "409":
          description: The job has no result with dual values.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/events:
    get:
      tags:
      - Jobs
      summary: Follow a job
      description: "Streams server-sent events: `progress`, with a JobProgress, up\
        \ to ten times a second; then `end`, with the Job. If the stream closes without\
        \ `end`, connect again."
      operationId: getJobEvents
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The stream.
          content:
            text/event-stream:
              schema:
                type: string
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/landscape:
    get:
      tags:
      - Simulations
      summary: Map a job's objective
      description: "Evaluates the objective of any job with two variables on a grid,\
        \ for contour plots. An intercept counts as the second variable."
      operationId: getJobLandscape
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      - name: x1
        in: query
        description: "The first variable's least and greatest value, such as `-2,2`."
        required: false
        schema:
          type: string
          default: "-2,2"
      - name: x2
        in: query
        description: "The second variable's least and greatest value, such as `-2,2`."
        required: false
        schema:
          type: string
          default: "-2,2"
      responses:
        "200":
          description: "The grid: 101 points a side, or fewer for a problem with many\
            \ rows."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Landscape"
        "409":
          description: "The problem does not have two variables, or has too many rows."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/model:
    get:
      tags:
      - Jobs
      summary: Download a job's model
      description: "Returns one document with all that `POST /v1/predictions` needs,\
        \ here or on another installation."
      operationId: getJobModel
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      - name: solution
        in: query
        description: "Chooses an entry of a path or one of many targets, counted from\
          \ 0."
        required: false
        schema:
          type: integer
          format: int32
      responses:
        "200":
          description: The model.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Model"
        "409":
          description: The job is not a solve with an answer.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/predictions:
    post:
      tags:
      - Jobs
      summary: Predict with a job's model
      description: "Applies the fitted model to new rows, with the training job's\
        \ columns, categories and fill values."
      operationId: predict
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      requestBody:
        description: The rows.
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PredictionRequest"
            examples:
              rows:
                summary: Two rows for the job of the first example
                value:
                  matrix:
                  - - 1
                    - 2
                  - - 3
                    - 4
              uploaded:
                summary: "An uploaded table, for the job that fits one"
                value:
                  dataset: ID-OF-THE-UPLOADED-table
          multipart/form-data:
            schema:
              type: object
              description: "That JSON in a first part called `request`, and then a\
                \ part for each file that it names."
        required: true
      responses:
        "200":
          description: "The predictions, as JSON or, by `Accept`, as CSV."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Predictions"
            text/csv:
              schema:
                type: string
        "409":
          description: The job is not a solve with an answer.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/request:
    get:
      tags:
      - Jobs
      summary: Get a job's request
      description: "Returns the request as it was submitted, so that it can be posted\
        \ again. A study's run and a simulation have their defaults filled in. If\
        \ the job that `warmStart` named has gone, its answer is given as `x0`."
      operationId: getJobRequest
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: "A JobRequest for `/v1/jobs`, or for a simulation a SimulationRequest\
            \ for `/v1/simulations`."
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/solutions:
    get:
      tags:
      - Jobs
      summary: "Download the answers of a path, of many targets or of scenarios"
      description: "Returns an entry for each target, penalty or scenario. A job that\
        \ is still running, or was cut short, gives the leading ones that are finished."
      operationId: getJobSolutions
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: "The answers as JSON or, by `Accept`, as CSV; or `x` alone\
            \ as a NumPy array with a row for each; or a form, whose parts `x`, `duals`\
            \ and `boundDuals` are such arrays, and whose part `answer` is the rest\
            \ of the JSON."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Solutions"
            text/csv:
              schema:
                type: string
            application/x-npy:
              schema:
                type: string
                format: binary
            multipart/form-data:
              schema:
                type: string
                format: binary
        "409":
          description: "The job has not started, or has no `path`, `targets` or `scenarios`."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/jobs/{id}/trace:
    get:
      tags:
      - Jobs
      summary: Get a job's trace
      description: "Returns a row for each iterate, also while the job runs. Past\
        \ 10,001 rows, or 2,000,000 numbers, it is thinned evenly."
      operationId: getJobTrace
      parameters:
      - name: id
        in: path
        description: The job's id.
        required: true
        schema:
          type: string
      - name: rows
        in: query
        description: "Thins the trace evenly to at most this many rows, at least 2."
        required: false
        schema:
          type: integer
          format: int32
      - name: columns
        in: query
        description: "The columns to send, separated by commas. Left out, all are\
          \ sent."
        required: false
        schema:
          type: string
      responses:
        "200":
          description: "The trace, as JSON or, by `Accept`, as CSV."
          headers:
            Trace-Stride:
              description: Every how many rows one was kept.
              style: simple
              schema:
                type: integer
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Trace"
            text/csv:
              schema:
                type: string
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/predictions:
    post:
      tags:
      - Jobs
      summary: Predict with a saved model
      description: Applies a model document from any installation to new rows. It
        stores nothing.
      operationId: predictWithModel
      requestBody:
        description: The model and the rows.
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PredictionRequest"
            examples:
              line:
                summary: Two rows for a saved model of two columns
                value:
                  matrix:
                  - - 1
                    - 2
                  - - 3
                    - 4
                  model:
                    format: 1
                    type: least-squares
                    x:
                    - 2
                    - 0.5
                    intercepts:
                    - 1
                    encoding:
                      task: regression
                      missing: refuse
                      labels: []
                      layout:
                        columns: 2
                        names: []
                        header: false
                        rowLabels: false
                        unused: []
                        categories: {}
                        missingNumbers: []
          multipart/form-data:
            schema:
              type: object
              description: "That JSON in a first part called `request`, and then a\
                \ part for each file that it names."
        required: true
      responses:
        "200":
          description: "The predictions, as JSON or, by `Accept`, as CSV."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Predictions"
            text/csv:
              schema:
                type: string
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/simulations:
    post:
      tags:
      - Simulations
      summary: Simulate a differential equation
      description: "Queues a job, which is read, cancelled and deleted under `/v1/jobs`.\
        \ Its trace holds x(t), f, the energy and the terms of the dissipation law."
      operationId: createSimulation
      parameters:
      - name: Idempotency-Key
        in: header
        description: "Any text of your own, up to 255 characters. Sending the same\
          \ request with the same key again returns what the first created, so a retry\
          \ is safe."
        required: false
        schema:
          type: string
      - name: wait
        in: query
        description: "Seconds to wait for the work to end. The answer comes as soon\
          \ as it does, or else at this deadline, with the work as it stands."
        schema:
          type: number
          format: double
          maximum: 3600
          minimum: 0
        example: 30
      requestBody:
        description: "The problem, the equation and the span of time."
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/SimulationRequest"
            examples:
              nesterov:
                summary: The limit of Nesterov's method
                value:
                  problem:
                    type: rosenbrock
                    a: 1
                  equation:
                    name: vanishing-damping
                    damping: 3/t
                  endTime: 20
                  samples: 201
              growing-mass:
                summary: A growing mass pumps energy in
                value:
                  problem:
                    type: quadratic
                    matrix:
                      diagonal:
                      - 1
                      - 25
                  x0:
                  - 1
                  - 1
                  equation:
                    name: variable-mass
                    mass:
                      times:
                      - 0
                      - 10
                      values:
                      - 1
                      - 11
                    damping: 0.2
        required: true
      responses:
        "200":
          description: The job ended within `wait`.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        "202":
          description: "The job is stored, and will run."
          headers:
            Location:
              description: The job's address.
              style: simple
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/solve:
    post:
      tags:
      - Jobs
      summary: "Solve a problem, and store nothing"
      description: "Takes the request of a job, and answers when it is solved. It\
        \ has no id, and is safe to repeat. Closing the connection cancels it. Files\
        \ can come in the same request, as parts of a form."
      operationId: solve
      parameters:
      - name: include
        in: query
        description: "Any of `trace`, `solutions` and `model`, separated by commas.\
          \ One that does not apply is left out."
        schema:
          type: string
      requestBody:
        description: "The problem, and optionally how to solve it."
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/JobRequest"
            examples:
              table:
                summary: A small table with a text column
                value:
                  problem:
                    type: least-squares
                    target: yield
                    intercept: true
                    matrix:
                      table:
                        dose:
                        - 1
                        - 2
                        - 4
                        - 1
                        - 2
                        - 4
                        site:
                        - a
                        - a
                        - a
                        - b
                        - b
                        - b
                        yield:
                        - 3.1
                        - 4.9
                        - 9.2
                        - 4.0
                        - 6.1
                        - 9.9
          multipart/form-data:
            schema:
              type: object
              description: "That JSON in a first part called `request`, and then a\
                \ part for each file that it names."
        required: true
      responses:
        "200":
          description: "The answer. By `Accept` it is a form, whose part `answer`\
            \ is the JSON without the `x`, `duals` and `boundDuals` of many solutions\
            \ or of their model. Parts of those names hold them as NumPy arrays."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SolveAnswer"
            multipart/form-data:
              schema:
                type: string
                format: binary
        "400":
          description: The request is wrong; `field` says where.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        "413":
          description: The problem would never fit in this node's memory.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        "429":
          description: It could not start soon. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/studies:
    get:
      tags:
      - Studies
      summary: List studies
      description: "Lists your studies, newest first. Their results leave out `x`\
        \ and `variableNames`."
      operationId: listStudies
      parameters:
      - name: limit
        in: query
        description: The most items on a page.
        schema:
          type: integer
          format: int32
          default: 50
          maximum: 1000
          minimum: 1
      - name: cursor
        in: query
        description: The `next` of the page before. Leave it out for the first page.
        schema:
          type: string
      responses:
        "200":
          description: A page of studies.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageStudy"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
    post:
      tags:
      - Studies
      summary: Compare methods
      description: "Queues one job for each method and each combination of swept settings,\
        \ up to 200 by default. Either all are queued or none is."
      operationId: createStudy
      parameters:
      - name: Idempotency-Key
        in: header
        description: "Any text of your own, up to 255 characters. Sending the same\
          \ request with the same key again returns what the first created, so a retry\
          \ is safe."
        required: false
        schema:
          type: string
      - name: wait
        in: query
        description: "Seconds to wait for the work to end. The answer comes as soon\
          \ as it does, or else at this deadline, with the work as it stands."
        schema:
          type: number
          format: double
          maximum: 3600
          minimum: 0
        example: 30
      requestBody:
        description: The problem and the methods.
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/StudyRequest"
            examples:
              sweep:
                summary: "Three methods, with a sweep over memory"
                value:
                  problem:
                    type: quadratic
                    matrix:
                      diagonal:
                      - 1
                      - 3
                      - 10
                      - 30
                      - 100
                      - 300
                    linear: -1
                  methods:
                  - name: nag
                  - name: aa
                    memory:
                    - 1
                    - 3
                    - 5
                  - name: eg-aa
                    preconditioner: none
                  stop:
                    gradientNorm: 1.0E-8
        required: true
      responses:
        "200":
          description: Every run ended within `wait`.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
        "202":
          description: "The study is stored, and will run."
          headers:
            Location:
              description: The study's address.
              style: simple
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/studies/{id}:
    get:
      tags:
      - Studies
      summary: Get a study
      description: "Returns the study as it stands, or with `wait` as soon as every\
        \ run has ended."
      operationId: getStudy
      parameters:
      - name: id
        in: path
        description: The study's id.
        required: true
        schema:
          type: string
      - name: brief
        in: query
        description: Leaves `x` and `variableNames` out of the results.
        required: false
        schema:
          type: boolean
          default: false
      - name: wait
        in: query
        description: "Seconds to wait for the work to end. The answer comes as soon\
          \ as it does, or else at this deadline, with the work as it stands."
        schema:
          type: number
          format: double
          maximum: 3600
          minimum: 0
        example: 30
      responses:
        "200":
          description: The study.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
    delete:
      tags:
      - Studies
      summary: Delete a study
      description: "Removes the study and its jobs, stopping any that run. Data sets\
        \ that you uploaded stay."
      operationId: deleteStudy
      parameters:
      - name: id
        in: path
        description: The study's id.
        required: true
        schema:
          type: string
      responses:
        "204":
          description: The study is gone.
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/studies/{id}/cancel:
    post:
      tags:
      - Studies
      summary: Cancel a study
      description: "Cancels every unfinished run, and waits up to 5 seconds for them\
        \ to end. Finished runs keep their results."
      operationId: cancelStudy
      parameters:
      - name: id
        in: path
        description: The study's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The study.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
  /v1/studies/{id}/traces:
    get:
      tags:
      - Studies
      summary: Download a study's traces
      description: "Returns the trace of every run so far as one CSV table, whose\
        \ first columns are `case`, `label` and `job`."
      operationId: getStudyTraces
      parameters:
      - name: id
        in: path
        description: The study's id.
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The traces.
          content:
            text/csv:
              schema:
                type: string
        default:
          description: "The request was refused, or the service failed."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ApiError"
components:
  schemas:
    Accelerator:
      type: object
      description: "An accelerator. A list leaves out `lower`, `upper` and `last`."
      properties:
        id:
          type: string
          description: Its id.
        method:
          $ref: "#/components/schemas/Method"
          description: "The method, with every setting that it resolved."
        lower:
          $ref: "#/components/schemas/Vector"
          description: "The lower bounds, if there are any."
        upper:
          $ref: "#/components/schemas/Vector"
          description: "The upper bounds, if there are any."
        dimension:
          type: integer
          format: int32
          description: "The number of variables, once an array of bounds or the first\
            \ step has fixed it."
        input:
          type: string
          description: "What each step sends, once the first has fixed it."
          enum:
          - map
          - map-and-objective
          - gradient
        steps:
          type: integer
          format: int32
          description: "How many steps it has taken, which is also the number of the\
            \ next."
        residualNorm:
          type: number
          format: double
          description: "The latest step's `residualNorm`, if it has one."
        last:
          $ref: "#/components/schemas/StepAnswer"
          description: The latest answer. A client that was interrupted goes on from
            its `next`.
        storedBytes:
          type: integer
          format: int64
          description: "What it counts towards your storage quota, with room for a\
            \ full history."
        createdAt:
          type: string
          format: date-time
          description: When it was created.
        updatedAt:
          type: string
          format: date-time
          description: "When it took its latest step, or else when it was created."
      required:
      - createdAt
      - id
      - method
      - steps
      - storedBytes
      - updatedAt
    AcceleratorRequest:
      type: object
      description: "A new accelerator. Nothing is required: the first step fixes the\
        \ dimension and the kind of input."
      properties:
        method:
          $ref: "#/components/schemas/Method"
          description: "`eg-aa` (the default), `eg-aa-paper` or `aa`, with a `memory`\
            \ of at most 100. The last two need a fixed `step` to take gradients."
        lower:
          $ref: "#/components/schemas/Vector"
          description: "Lower bounds, which every point in an answer obeys."
        upper:
          $ref: "#/components/schemas/Vector"
          description: "Upper bounds, which every point in an answer obeys."
    ApiError:
      type: object
      description: "Why a request was refused, as RFC 9457 problem details."
      properties:
        type:
          type: string
          description: "Always `about:blank`: the status says what kind of error this\
            \ is."
        title:
          type: string
          description: The name of the HTTP status.
        status:
          type: integer
          format: int32
          description: The HTTP status.
        detail:
          type: string
          description: "What is wrong, for a person to read."
        instance:
          type: string
          description: The path that was requested.
        field:
          type: string
          description: "The field, parameter or header at fault, such as `problem.matrix[2][0]`."
        value:
          type: string
          description: "The value at fault as text, shortened if it is long."
        position:
          type: integer
          format: int32
          description: "For a fault in an expression, the character at which it begins,\
            \ counted from 1."
        remedy:
          type: string
          description: What to do about it.
      required:
      - detail
      - instance
      - remedy
      - status
      - title
      - type
    Coefficient:
      description: "A function of time: a number, a text such as `3/t` or `1 + 2/t`,\
        \ a table, or a job's trace."
      oneOf:
      - type: number
        format: double
      - type: string
      - $ref: "#/components/schemas/CoefficientTable"
      - $ref: "#/components/schemas/CoefficientFromJob"
    CoefficientFromJob:
      type: object
      description: "A table taken from the trace of an ended Anderson job, with iteration\
        \ k at the time k√step."
      properties:
        job:
          type: string
          description: The job's id.
        atLeast:
          type: number
          format: double
          description: "Raises smaller values to this. The guard leaves a negative\
            \ mass at exactly 0, which cannot be simulated."
      required:
      - job
    CoefficientTable:
      type: object
      description: "Straight lines between points, and level before the first and\
        \ after the last."
      properties:
        times:
          type: array
          description: "Strictly rising, from 0 or later."
          items:
            type: number
            format: double
        values:
          type: array
          description: The value at each time.
          items:
            type: number
            format: double
      required:
      - times
      - values
    Column:
      anyOf:
      - type: string
      - type: integer
        format: int32
      description: "A data set's column: its name in any case, or its position counted\
        \ from 1."
    ColumnValues:
      type: object
      description: The different numbers in a column.
      properties:
        values:
          type: array
          description: "Its finite numbers in rising order, each once. Absent if there\
            \ are more than 100."
          items:
            type: number
            format: double
    Constant:
      description: "A number, an array of numbers, or any form of `Matrix`. A data\
        \ set of one column is a vector."
      oneOf:
      - type: number
        format: double
      - type: array
        items: {}
      - $ref: "#/components/schemas/DiagonalMatrix"
      - $ref: "#/components/schemas/SparseMatrix"
      - $ref: "#/components/schemas/TableMatrix"
      - $ref: "#/components/schemas/DatasetReference"
      - $ref: "#/components/schemas/PartReference"
    ConstantByRow:
      type: object
      description: The same number for every row.
      properties:
        constant:
          type: number
          format: double
          description: The number.
      required:
      - constant
    Constraints:
      type: object
      description: "lower ≤ Cx ≤ upper, row by row. A row with equal limits is an\
        \ equality."
      properties:
        matrix:
          $ref: "#/components/schemas/Matrix"
          description: "C, with a column for each variable and none for an intercept.\
            \ A table with a header is matched by name to variables that have names,\
            \ and may leave some of them out."
        lower:
          $ref: "#/components/schemas/Vector"
          description: "Each row's lower limit. Null is none, which is the default."
        upper:
          $ref: "#/components/schemas/Vector"
          description: "Each row's upper limit. Null is none, which is the default."
        names:
          type:
          - array
          - "null"
          description: "A name for each row, for messages, for the result, and for\
            \ limits given by name."
          items:
            type: string
      required:
      - matrix
    Dataset:
      type: object
      description: "A data set, and how its file was understood."
      properties:
        id:
          type: string
          description: "What a job calls it: `{\"dataset\": id}`."
        name:
          type: string
          description: The name given at upload.
        format:
          type: string
          description: The file's format. `csv` stands for all text tables.
          enum:
          - csv
          - libsvm
          - matrix-market
          - npy
          - npz
          - xlsx
          - arff
          - parquet
          - mps
        rows:
          type: integer
          format: int32
          description: "The number of rows, without any header; an MPS file's constraints."
        columns:
          type: integer
          format: int32
          description: "The number of columns, without a LIBSVM file's labels; an\
            \ MPS file's variables."
        bytes:
          type: integer
          format: int64
          description: The bytes that it takes in the database.
        createdAt:
          type: string
          format: date-time
          description: When it was first uploaded.
        sparse:
          type: boolean
          description: Whether only the cells that are not zero are stored.
        missingCells:
          type: integer
          format: int64
          description: The number of missing cells.
        settings:
          type: object
          additionalProperties:
            type: string
          description: "What was detected or given, under the name of the parameter\
            \ that overrides it."
        columnNames:
          type: array
          description: "A table's column names: its header, or `column1`, `column2`\
            \ and so on."
          items:
            type: string
        columnKinds:
          type: array
          description: "What each of a table's columns holds. Jobs use `number`, `boolean`\
            \ and `text`, leave out `row-label`, weight the rows by `row-weight`,\
            \ and must ignore the rest."
          items:
            type: string
            enum:
            - number
            - boolean
            - text
            - identifier
            - date
            - mixed
            - empty
            - row-label
            - row-weight
        columnMissing:
          type: array
          description: The number of missing cells in each of a table's columns.
          items:
            type: integer
            format: int32
        categories:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
          description: "For each text column by name, its first 100 categories."
        preview:
          type: array
          description: "The first 5 rows and 50 columns as they were read: numbers,\
            \ text and booleans, with null for a missing cell."
          items:
            type: array
            items: {}
        previewLabels:
          type: array
          description: A LIBSVM file's labels for the rows of the preview.
          items: {}
        program:
          $ref: "#/components/schemas/DatasetProgram"
          description: "The problem in an MPS file, whose preview shows the constraint\
            \ matrix."
        warnings:
          type: array
          description: "Guesses that were made, rows that were left out, and columns\
            \ that need attention."
          items:
            type: string
      required:
      - bytes
      - columns
      - createdAt
      - format
      - id
      - missingCells
      - preview
      - rows
      - settings
      - sparse
      - warnings
    DatasetProgram:
      type: object
      description: A linear or quadratic program.
      properties:
        name:
          type: string
          description: "The name in the file, which may be empty."
        objective:
          type: string
          description: The name of the objective's row; empty if the file has none.
        maximise:
          type: boolean
          description: Whether the objective is maximised.
        constant:
          type: number
          format: double
          description: The objective's constant term.
        equalities:
          type: integer
          format: int32
          description: How many of the rows are equalities.
        constraintEntries:
          type: integer
          format: int64
          description: The entries of the constraint matrix that are not zero.
        quadraticEntries:
          type: integer
          format: int64
          description: "The entries of Q that are not zero, in both triangles; 0 for\
            \ a linear program."
      required:
      - constant
      - constraintEntries
      - equalities
      - maximise
      - name
      - objective
      - quadraticEntries
    DatasetReference:
      type: object
      description: An uploaded data set.
      properties:
        dataset:
          type: string
          description: The id that `POST /v1/datasets` returned.
      required:
      - dataset
    DatasetSummary:
      type: object
      description: A data set in a list.
      properties:
        id:
          type: string
          description: "What a job calls it: `{\"dataset\": id}`."
        name:
          type: string
          description: The name given at upload.
        format:
          type: string
          description: The file's format.
          enum:
          - csv
          - libsvm
          - matrix-market
          - npy
          - npz
          - xlsx
          - arff
          - parquet
          - mps
        rows:
          type: integer
          format: int32
          description: "The number of rows, without any header."
        columns:
          type: integer
          format: int32
          description: "The number of columns, without a LIBSVM file's labels."
        bytes:
          type: integer
          format: int64
          description: The bytes that it takes in the database.
        createdAt:
          type: string
          format: date-time
          description: When it was first uploaded.
      required:
      - bytes
      - columns
      - createdAt
      - format
      - id
      - rows
    DescribedRows:
      type: object
      description: "One of `dataset`, `part` and `table`, or a sparse matrix in the\
        \ other four fields."
      properties:
        dataset:
          type: string
          description: The id of a data set.
        part:
          type: string
          description: The name of a file in the same multipart request.
        table:
          type:
          - object
          - "null"
          additionalProperties: {}
          description: "An array of cells for each column, by name. A cell is a number,\
            \ a boolean, a category's text, or null if it is missing."
        shape:
          type:
          - array
          - "null"
          description: The numbers of rows and columns.
          items:
            type: integer
            format: int32
        rows:
          type:
          - array
          - "null"
          description: "Each entry's row, from 0."
          items:
            type: integer
            format: int32
        columns:
          type:
          - array
          - "null"
          description: "Each entry's column, from 0."
          items:
            type: integer
            format: int32
        values:
          type:
          - array
          - "null"
          description: Each entry's value. Values at the same position are added.
          items:
            type: number
            format: double
    DiagonalMatrix:
      type: object
      description: A square matrix that is zero off its diagonal.
      properties:
        diagonal:
          type: array
          description: The entries on the diagonal.
          items:
            type: number
            format: double
      required:
      - diagonal
    Equation:
      type: object
      description: One of the paper's differential equations. A coefficient that it
        does not have is refused.
      properties:
        name:
          type: string
          description: "`vanishing-damping`, the default, is ẍ + cẋ + ∇f = 0. `ishd`\
            \ is ẍ + cẋ + β∇²f ẋ + γ∇f = 0. `variable-mass` is Mẍ + cẋ + ∇f = 0, and\
            \ `high-resolution` adds √h β∇²f ẋ to that."
          enum:
          - vanishing-damping
          - ishd
          - variable-mass
          - high-resolution
        mass:
          $ref: "#/components/schemas/Coefficient"
          description: "`variable-mass` and `high-resolution`: M, which must stay\
            \ positive. The default is 1."
        damping:
          $ref: "#/components/schemas/Coefficient"
          description: c. The default is `3/t`.
        hessianDamping:
          $ref: "#/components/schemas/Coefficient"
          description: "`ishd` and `high-resolution`: β. The default is 1. From a\
            \ job, it is Σ jγⱼ = 1 − c√step."
        gradientScale:
          $ref: "#/components/schemas/Coefficient"
          description: "`ishd`: γ. The default is 1."
        step:
          type: number
          format: double
          description: "`high-resolution`: the step h of the method that it stands\
            \ for. Needed unless a coefficient comes from a job, whose last step is\
            \ then the default."
    Experiment:
      type: object
      description: One of the paper's experiments.
      properties:
        name:
          type: string
          description: Its name in the path that runs it.
          enum:
          - rosenbrock
          - logistic
          - nnls
          - quadratic
          - sensitivity
          - functions
        title:
          type: string
          description: Its title.
        description:
          type: string
          description: What it shows.
        parameters:
          type: array
          description: The parameters that it takes.
          items:
            type: string
        defaults:
          $ref: "#/components/schemas/ExperimentParameters"
          description: The values that it uses unless told otherwise.
      required:
      - defaults
      - description
      - name
      - parameters
      - title
    ExperimentParameters:
      type: object
      description: "What to change in an experiment. `GET /v1/experiments` lists the\
        \ parameters of each, with their defaults. One number or name may stand for\
        \ an array of one."
      properties:
        seed:
          type: integer
          format: int32
          description: "Seeds the start or the data. In `rosenbrock`, 0 is the paper's\
            \ start, and any other seed moves it by normal noise of 1e-3."
        methods:
          type:
          - array
          - "null"
          description: "The methods to run. `eg-aa` runs with `preconditioner: none`\
            \ and no other setting, so that it factors no Hessian."
          items:
            type: string
            enum:
            - eg-aa
            - eg-aa-paper
            - aa
            - nag
            - gd
            - interior-point
            - admm
        a:
          type:
          - array
          - "null"
          description: "`rosenbrock`: the valley's steepness, one case for each."
          items:
            type: number
            format: double
        mu:
          type:
          - array
          - "null"
          description: "The paper's μ, one case for each: `l2` is μ in `logistic`,\
            \ and 2μ in `nnls`."
          items:
            type: number
            format: double
        kappa:
          type:
          - array
          - "null"
          description: "`quadratic` and `sensitivity`: the condition number κ, one\
            \ case for each."
          items:
            type: number
            format: double
        rows:
          type: integer
          format: int32
          description: "`logistic` and `nnls`: the rows to generate."
        variables:
          type: integer
          format: int32
          description: "All but `rosenbrock`: the number of variables."
        step:
          type: number
          format: double
          description: "`rosenbrock` and `logistic`: the Anderson methods' step β\
            . In `logistic` it is every method's, and 1/L if left out."
        baselineStep:
          type: number
          format: double
          description: "`rosenbrock`: the step of `nag` and `gd`."
        stepFactor:
          type: number
          format: double
          description: "`nnls`, `quadratic` and `sensitivity`: the Anderson methods'\
            \ step, in units of 1/L. `nag` and `gd` take 1/L."
        memory:
          type:
          - array
          - "null"
          description: "The memory m of `aa` and `eg-aa-paper`, one run for each."
          items:
            type: integer
            format: int32
        massGrowthLimit:
          type:
          - array
          - "null"
          description: "The paper's δ, one run for each."
          items:
            type: number
            format: double
        hessianDamping:
          type:
          - array
          - "null"
          description: "The paper's η, one run for each."
          items:
            type: number
            format: double
        dampingScale:
          type:
          - array
          - "null"
          description: "`sqrt-step` is the damping as printed, and `step` the corrected\
            \ one. One run for each."
          items:
            type: string
            enum:
            - sqrt-step
            - step
        baseMemory:
          type: integer
          format: int32
          description: "`sensitivity`: the memory while η varies."
        baseHessianDamping:
          type: number
          format: double
          description: "`sensitivity`: η while the memory varies."
        dataset:
          type: string
          description: "`logistic`: the id of a data set to use in place of generated\
            \ data."
        target:
          $ref: "#/components/schemas/Target"
          description: "With `dataset`: as in a job's problem."
        ignore:
          type:
          - array
          - "null"
          description: "With `dataset`: as in a job's problem."
          items:
            $ref: "#/components/schemas/Column"
        missing:
          type: string
          description: "With `dataset`: as in a job's problem."
          enum:
          - refuse
          - drop-rows
          - fill-mean
        positiveLabel:
          $ref: "#/components/schemas/Label"
          description: "With `dataset`: as in a job's problem."
        stop:
          $ref: "#/components/schemas/Stop"
          description: When each run ends. Fields that are left out keep the experiment's
            values.
    ExpressionNames:
      type: object
      description: "What a text needs from `start`, `data` or a table."
      properties:
        names:
          type: array
          description: "Its names in the order of their first use, without the functions\
            \ and `pi`."
          items:
            type: string
      required:
      - names
    ExpressionRequest:
      type: object
      description: A text to check.
      properties:
        expression:
          type: string
          description: An objective or a model.
      required:
      - expression
    FilledColumn:
      type: object
      description: The cells that were filled in one column.
      properties:
        column:
          type: string
          description: The column's name.
        cells:
          type: integer
          format: int32
          description: How many cells were missing.
        value:
          type: number
          format: double
          description: "The mean that they took. Absent for text, where each indicator\
            \ takes its category's share of the rows."
      required:
      - cells
      - column
    Fit:
      type: object
      description: "How well the model predicts the target, without any penalty. Every\
        \ mean uses the rows' weights."
      properties:
        rows:
          type: integer
          format: int32
          description: The rows that were measured. One of weight 0 is not.
        accuracy:
          type: number
          format: double
          description: "Labels: the share of rows whose most probable label is right."
        logLoss:
          type: number
          format: double
          description: "Labels: the mean of −ln(the probability of the right label)."
        auc:
          type: number
          format: double
          description: "`logistic`: the area under the ROC curve, which is the chance\
            \ that a positive case has a higher score than a negative one. A tie counts\
            \ as half."
        rmse:
          type: number
          format: double
          description: "Regression: the root of the mean squared residual."
        r2:
          type: number
          format: double
          description: "Regression: R², 1 − the squared residuals over the target's\
            \ squares about its mean. Absent if the target is constant."
        mae:
          type: number
          format: double
          description: "Regression other than least squares: the mean absolute residual."
        deviance:
          type: number
          format: double
          description: "Regression other than least squares: the mean deviance, which\
            \ is twice the loss above that of a perfect fit."
        d2:
          type: number
          format: double
          description: "D², 1 − `deviance` over that of the best model with only an\
            \ intercept and the offset."
      required:
      - rows
    Folds:
      description: "A number of folds to draw, or each row's fold from 1: an array,\
        \ a column's name, or a data set."
      oneOf:
      - type: integer
        format: int32
      - type: array
        items:
          type: integer
          format: int32
      - type: string
      - $ref: "#/components/schemas/StoredTarget"
      - $ref: "#/components/schemas/PartReference"
    Inference:
      type: object
      description: "How certain the coefficients are. Each array has an entry for\
        \ each entry of `x`, and then for each intercept. It is null for a reference,\
        \ a variable on a bound, or one that is not determined."
      properties:
        level:
          type: number
          format: double
          description: The level of the intervals.
        standardErrors:
          type: array
          description: The standard errors.
          items:
            type:
            - number
            - "null"
            format: double
        lower:
          type: array
          description: The lower ends of Wald's intervals.
          items:
            type:
            - number
            - "null"
            format: double
        upper:
          type: array
          description: Their upper ends.
          items:
            type:
            - number
            - "null"
            format: double
        pValues:
          type: array
          description: Of the two-sided test that a coefficient is 0.
          items:
            type:
            - number
            - "null"
            format: double
        references:
          type: array
          description: "The entries of `x`, from 0, that are held at 0 as references."
          items:
            type: integer
            format: int32
        covariance:
          type: array
          description: "The covariance matrix, for up to 200 entries."
          items:
            type: array
            items:
              type:
              - number
              - "null"
              format: double
        degreesOfFreedom:
          type: integer
          format: int64
          description: Of the residuals.
        dispersion:
          type: number
          format: double
          description: "Pearson's estimate, or 1 where the loss fixes it."
        deviance:
          type: number
          format: double
          description: "The deviance, as a sum over the rows."
        nullDeviance:
          type: number
          format: double
          description: That of the intercept and the offset alone.
        aic:
          type: number
          format: double
          description: Akaike's information criterion.
      required:
      - degreesOfFreedom
      - level
      - lower
      - pValues
      - references
      - standardErrors
      - upper
    InferenceRequest:
      type: object
      description: Asks how certain the coefficients are. The fit may have no penalty.
      properties:
        level:
          type: number
          format: double
          description: "The level of the intervals, between 0 and 1. The default is\
            \ 0.95."
        covariance:
          type: string
          description: "`model`, the default, or `robust` for the sandwich estimate\
            \ HC1. `huber` has only that."
          enum:
          - model
          - robust
    Job:
      type: object
      description: "A job, with `progress` while it runs and `result` when it ends."
      properties:
        id:
          type: string
          description: The job's id.
        kind:
          type: string
          description: "`solve`, or `simulation`."
        study:
          type: string
          description: The id of the study that it is a run of.
        status:
          type: string
          description: "Where it stands. `completed` means that it ran to an end:\
            \ `result.termination` says which. `failed` is the service's fault."
          enum:
          - queued
          - running
          - completed
          - cancelled
          - failed
        summary:
          $ref: "#/components/schemas/JobSummary"
          description: What was asked.
        priority:
          type: integer
          format: int32
          description: Its rank among its owner's queued jobs; the highest runs first.
        attempts:
          type: integer
          format: int32
          description: How many times a worker has started it. More than 1 means that
            a worker was lost.
        createdAt:
          type: string
          format: date-time
          description: When it was accepted.
        startedAt:
          type: string
          format: date-time
          description: When its latest attempt began.
        finishedAt:
          type: string
          format: date-time
          description: When it ended.
        progress:
          $ref: "#/components/schemas/JobProgress"
          description: "The latest iterate, while it runs."
        result:
          $ref: "#/components/schemas/JobResult"
          description: "The answer. A job that failed, or was cancelled before it\
            \ ran, has none."
        error:
          type: string
          description: "Why it failed, and what to do."
      required:
      - attempts
      - createdAt
      - id
      - kind
      - priority
      - status
      - summary
    JobDataset:
      type: object
      description: "A data set, which may have been deleted since."
      properties:
        id:
          type: string
          description: Its id.
        name:
          type: string
          description: The name given at upload.
      required:
      - id
    JobProgress:
      type: object
      description: "The latest row of a job's trace, in brief."
      properties:
        iteration:
          type: integer
          format: int64
          description: How many steps have been taken.
        objective:
          type: number
          format: double
          description: The objective there.
        gradientNorm:
          type: number
          format: double
          description: The norm of the gradient there.
        gradientEvaluations:
          type: integer
          format: int64
          description: The gradients evaluated so far.
        seconds:
          type: number
          format: double
          description: The seconds of solving so far.
        time:
          type: number
          format: double
          description: "For a simulation, the time t reached."
        done:
          type: integer
          format: int64
          description: "For many problems, the fits that are finished, those of folds\
            \ included."
        total:
          type: integer
          format: int64
          description: "For many problems, the fits in all."
      required:
      - iteration
    JobRequest:
      type: object
      description: A problem to solve. Only `problem` is required.
      properties:
        problem:
          $ref: "#/components/schemas/Problem"
          description: What to minimise.
        path:
          $ref: "#/components/schemas/Path"
          description: "Solves the problem for many penalties, in place of its own\
            \ `l1` and `l2`."
        scenarios:
          $ref: "#/components/schemas/Scenarios"
          description: Solves a `quadratic` or `linear` problem for several costs
            or limits.
        inference:
          $ref: "#/components/schemas/InferenceRequest"
          description: "Asks for standard errors, intervals and p-values."
        method:
          $ref: "#/components/schemas/Method"
          description: "How. The default, `eg-aa` or with linear constraints `interior-point`,\
            \ needs no settings."
        x0:
          $ref: "#/components/schemas/Start"
          description: "The start, moved inside any bounds: a number for each variable,\
            \ and optionally one more for the intercept, whose name is `(intercept)`.\
            \ The default is `problem.start`, or else 0, or (−1.5, 1.5) for `rosenbrock`."
        y0:
          $ref: "#/components/schemas/Start"
          description: "With linear constraints, a start for the duals: a number for\
            \ each row. The default is 0."
        warmStart:
          type: string
          description: "In place of `x0` and `y0`, the id of an ended job whose answer\
            \ is the start."
        stop:
          $ref: "#/components/schemas/Stop"
          description: When to end.
        trace:
          $ref: "#/components/schemas/TraceOptions"
          description: Vectors to add to the trace.
        priority:
          type: integer
          format: int32
          description: "Of your queued jobs, those with the highest priority run first.\
            \ Callers take turns whatever their priorities. The default is 0."
          maximum: 100
          minimum: -100
      required:
      - problem
    JobResult:
      type: object
      description: "How a job ended, and its answer."
      properties:
        termination:
          type: string
          description: Why it ended. Only `converged` promises a minimum.
          enum:
          - converged
          - max-iterations
          - time-limit
          - stalled
          - diverged
          - unbounded
          - cancelled
          - infeasible
          - end-time
        message:
          type: string
          description: "What the termination means here, and what to do next."
        x:
          type: array
          description: "The answer, always finite and within its bounds: the last\
            \ iterate, or the best one after `diverged` and `cancelled`. For `multinomial`,\
            \ the labels' rows end to end. Lists leave it out."
          items:
            type: number
            format: double
        intercept:
          type: number
          format: double
          description: "The intercept, if one was fitted."
        intercepts:
          type: array
          description: "For `multinomial`, each label's intercept, if they were fitted.\
            \ They sum to 0, or with `inference` the first is 0."
          items:
            type: number
            format: double
        variableNames:
          type: array
          description: "A name for each entry of `x`, or of one label's row, if the\
            \ data set has names. Lists leave it out."
          items:
            type: string
        standardDeviations:
          type: array
          description: "For a model of up to 10,000 columns, each column's weighted\
            \ standard deviation. Coefficients times these can be compared, whatever\
            \ the units. Lists leave it out."
          items:
            type: number
            format: double
        variables:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/NumberOrVector"
          description: "For `formula` and `curve`, `x` by name, in the form of `start`.\
            \ Lists leave it out."
        positiveLabel:
          $ref: "#/components/schemas/Label"
          description: "For `logistic`, the label that a positive aᵀx predicts."
        negativeLabel:
          $ref: "#/components/schemas/Label"
          description: "For `logistic`, the other label."
        labels:
          type: array
          description: "For `multinomial`, the labels in sort order, which is that\
            \ of the rows of `x`."
          items:
            $ref: "#/components/schemas/Label"
        power:
          type: number
          format: double
          description: "For `tweedie`, the power."
        threshold:
          type: number
          format: double
          description: "For `huber`, the threshold, as it was given or estimated."
        theta:
          type: number
          format: double
          description: "For `negative-binomial`, θ, as it was given or estimated."
        objective:
          type:
          - number
          - "null"
          format: double
          description: "The objective at `x`, penalties included. Null only if it\
            \ overflows at the start."
        gradientNorm:
          type:
          - number
          - "null"
          format: double
          description: "The gradient's norm at `x`; with bounds or L1, that of the\
            \ smallest subgradient."
        optimality:
          $ref: "#/components/schemas/Optimality"
          description: The evidence for the answer. Results that an earlier release
            stored have none.
        maximised:
          type: boolean
          description: "True if an MPS file asks for a maximum. `objective` then has\
            \ the file's sign, and the duals are those of the negated objective."
        duals:
          type: array
          description: "With linear constraints, y: one for each row, such that ∇\
            f(x) + Cᵀy + z = 0. It is positive at an upper limit and negative at a\
            \ lower one. Lists leave it out."
          items:
            type: number
            format: double
        boundDuals:
          type: array
          description: "With linear constraints, or for a quadratic or least squares\
            \ with bounds, z: one for each entry of `x`, with signs as in `duals`.\
            \ Lists leave it out."
          items:
            type: number
            format: double
        constraintViolation:
          type: number
          format: double
          description: "With linear constraints, the largest violation of a row, in\
            \ that row's units."
        certificate:
          type: array
          description: "With linear constraints: after `infeasible`, a weight for\
            \ each row such that no x within the bounds satisfies their weighted sum;\
            \ after `unbounded`, a direction in which the objective improves for ever.\
            \ Lists leave it out."
          items:
            type: number
            format: double
        conflict:
          type: array
          description: "After `infeasible`, the rows that `certificate` weighs, by\
            \ name or else by position from 0. None of them can be left out. It is\
            \ absent if that was not shown, as `message` then says. Lists leave it\
            \ out."
          items:
            type:
            - string
            - integer
        rowNames:
          type: array
          description: "A name for each entry of `duals`, if the rows have names.\
            \ Lists leave it out."
          items:
            type: string
        iterations:
          type: integer
          format: int32
          description: The steps taken.
        gradientEvaluations:
          type: integer
          format: int64
          description: The passes over the problem that gave a gradient or a Hessian–vector
            product.
        hessianEvaluations:
          type: integer
          format: int64
          description: The Hessians or Gram matrices formed.
        solveSeconds:
          type: number
          format: double
          description: "The seconds of all numerical work, factorising included."
        method:
          $ref: "#/components/schemas/Method"
          description: "The method, with every setting as it was resolved."
        baseStep:
          type: string
          description: "For `eg-aa`, the step that it chose to accelerate."
          enum:
          - gradient
          - factored-hessian
          - splitting
          - levenberg-marquardt
          - admm
        fit:
          $ref: "#/components/schemas/Fit"
          description: How well the model fits the rows that it was trained on.
        preparation:
          $ref: "#/components/schemas/Preparation"
          description: What was done about missing cells.
        inference:
          $ref: "#/components/schemas/Inference"
          description: If it was asked for and the solve converged. Lists leave it
            out.
        path:
          $ref: "#/components/schemas/PathResult"
          description: "For a path, its penalties and the choice among them."
        solutions:
          $ref: "#/components/schemas/SolutionCounts"
          description: "For a path, many targets or scenarios, how many converged.\
            \ The last two have no `x` here: `objective` and the gap are their sums,\
            \ and `gradientNorm` and `iterations` the largest of any."
        warnings:
          type: array
          description: Anything else that is worth knowing about the data or the answer.
          items:
            type: string
        equation:
          type: string
          description: "A simulation's equation. Its `termination` is `end-time` if\
            \ it ran its course, `x` is its last position, and `iterations` counts\
            \ the integrator's steps."
          enum:
          - vanishing-damping
          - ishd
          - variable-mass
          - high-resolution
        time:
          type: number
          format: double
          description: The time t that a simulation reached.
        energy:
          type:
          - number
          - "null"
          format: double
          description: A simulation's energy at that time.
        balanceError:
          type:
          - number
          - "null"
          format: double
          description: "A simulation's accuracy: the largest gap between its change\
            \ in energy and the integral of the dissipation law, relative to the energy's\
            \ size."
      required:
      - gradientEvaluations
      - gradientNorm
      - iterations
      - message
      - objective
      - solveSeconds
      - termination
      - warnings
    JobSummary:
      type: object
      description: "What a job was asked to do, in brief."
      properties:
        type:
          type: string
          description: The problem's type.
          enum:
          - quadratic
          - least-squares
          - nnls
          - logistic
          - huber
          - poisson
          - negative-binomial
          - tweedie
          - multinomial
          - linear
          - mps
          - rosenbrock
          - formula
          - curve
        rows:
          type: integer
          format: int32
          description: "The rows of its matrix, if it has one."
        variables:
          type: integer
          format: int32
          description: "Its variables, not counting an intercept."
        constraints:
          type: integer
          format: int32
          description: "The number of its linear constraints, if it has any."
        method:
          $ref: "#/components/schemas/Method"
          description: "The method of a solve, with its defaults filled in."
        dataset:
          $ref: "#/components/schemas/JobDataset"
          description: "The data set that holds its matrix or its MPS file, if one\
            \ does."
      required:
      - type
      - variables
    Label:
      anyOf:
      - type: number
        format: double
      - type: string
      - type: boolean
      description: "A class of a logistic or multinomial problem: a number, a text\
        \ or a boolean."
    Landscape:
      type: object
      description: An objective of two variables on an even grid.
      properties:
        x1:
          type: array
          description: The first variable at each column.
          items:
            type: number
            format: double
        x2:
          type: array
          description: The second variable at each row.
          items:
            type: number
            format: double
        objective:
          type: array
          description: "The objective by row and then column, penalties included and\
            \ bounds ignored. Null where it overflows or is undefined."
          items:
            type: array
            items:
              type:
              - number
              - "null"
              format: double
      required:
      - objective
      - x1
      - x2
    Matrix:
      description: "An array of rows, a diagonal, sparse entries, a small table, an\
        \ uploaded data set, or a file in the same request."
      oneOf:
      - type: array
        items:
          type: array
          items:
            type: number
            format: double
      - $ref: "#/components/schemas/DiagonalMatrix"
      - $ref: "#/components/schemas/SparseMatrix"
      - $ref: "#/components/schemas/TableMatrix"
      - $ref: "#/components/schemas/DatasetReference"
      - $ref: "#/components/schemas/PartReference"
    Method:
      type: object
      description: A method and its settings. A setting of another method is refused.
      properties:
        name:
          type: string
          description: "`eg-aa`, the default, needs no settings. `eg-aa-paper` is\
            \ the paper's Algorithm 1 to the letter, `aa` plain Anderson acceleration,\
            \ `nag` Nesterov's method and `gd` gradient descent. Linear constraints\
            \ take `interior-point`, which is then the default, `eg-aa` and `admm`."
          enum:
          - eg-aa
          - eg-aa-paper
          - aa
          - nag
          - gd
          - interior-point
          - admm
        step:
          $ref: "#/components/schemas/Step"
          description: "All but `eg-aa`: the step β. Left out, it is 1/L with the\
            \ gradient's Lipschitz constant L estimated, or backtracking where there\
            \ is no L."
        memory:
          type: integer
          format: int32
          description: "The Anderson methods: how many past steps are mixed, the paper's\
            \ m. 0 takes the base step alone. The default is 10 for `eg-aa`, and 5\
            \ for the others."
          maximum: 1000
          minimum: 0
        massGrowthLimit:
          type: number
          format: double
          description: "`eg-aa` and `eg-aa-paper`: the most that the effective mass\
            \ may grow in one step, the paper's δ; above 0. `eg-aa-paper` defaults\
            \ to the paper's 2."
        hessianDamping:
          type: number
          format: double
          description: "`eg-aa` and `eg-aa-paper`: the weight η of the Hessian damping\
            \ term. The default is 0."
          minimum: 0
        dampingScale:
          type: string
          description: "`eg-aa-paper`: whether the damping term is scaled by √β, as\
            \ printed and by default, or by β, which gives it the units of a step."
          enum:
          - sqrt-step
          - step
        positiveMass:
          type: boolean
          description: "`eg-aa-paper`: whether a negative mass is raised to zero.\
            \ The default is true."
        type:
          type: integer
          format: int32
          description: "`aa`: 2, the default, minimises the mixed residual; 1 makes\
            \ it orthogonal to the past steps."
          maximum: 2
          minimum: 1
        regularization:
          type: number
          format: double
          description: "`aa` and `eg-aa-paper`: a ridge on the mixing coefficients,\
            \ relative to the size of the residuals' differences. The default is 0."
          minimum: 0
        schedule:
          type: string
          description: "`nag`: the momentum, (k−1)/(k+2) for `k-ratio`, the default,\
            \ or (tₖ−1)/tₖ₊₁ for `t-sequence`."
          enum:
          - k-ratio
          - t-sequence
        restart:
          type: boolean
          description: "`nag`: whether to drop the momentum whenever it points uphill.\
            \ The default is false."
        preconditioner:
          type: string
          description: "`eg-aa`: `auto`, the default, factors a Hessian where that\
            \ is faster; `none` uses gradients alone."
          enum:
          - auto
          - none
        safeguard:
          type: boolean
          description: "`eg-aa`: whether a mixed point must lower the objective to\
            \ be accepted. The default is true; false is for experiments."
    MethodSweep:
      type: object
      description: "A method in which an array in place of a setting sweeps it. Several\
        \ arrays give every combination, with the last changing fastest."
      properties:
        name:
          description: "`eg-aa`, the default, needs no settings. `eg-aa-paper` is\
            \ the paper's Algorithm 1 to the letter, `aa` plain Anderson acceleration,\
            \ `nag` Nesterov's method and `gd` gradient descent. Linear constraints\
            \ take `interior-point`, which is then the default, `eg-aa` and `admm`."
          oneOf:
          - type: string
            enum:
            - eg-aa
            - eg-aa-paper
            - aa
            - nag
            - gd
            - interior-point
            - admm
          - type: array
            items:
              type: string
              enum:
              - eg-aa
              - eg-aa-paper
              - aa
              - nag
              - gd
              - interior-point
              - admm
            minItems: 1
        step:
          description: "All but `eg-aa`: the step β. Left out, it is 1/L with the\
            \ gradient's Lipschitz constant L estimated, or backtracking where there\
            \ is no L."
          oneOf:
          - type: number
            format: double
          - type: string
            enum:
            - backtracking
          - type: array
            items:
              description: "A positive number, or `backtracking`."
            minItems: 1
        memory:
          description: "The Anderson methods: how many past steps are mixed, the paper's\
            \ m. 0 takes the base step alone. The default is 10 for `eg-aa`, and 5\
            \ for the others."
          oneOf:
          - type: integer
            format: int32
          - type: array
            items:
              type: integer
              format: int32
            minItems: 1
        massGrowthLimit:
          description: "`eg-aa` and `eg-aa-paper`: the most that the effective mass\
            \ may grow in one step, the paper's δ; above 0. `eg-aa-paper` defaults\
            \ to the paper's 2."
          oneOf:
          - type: number
            format: double
          - type: array
            items:
              type: number
              format: double
            minItems: 1
        hessianDamping:
          description: "`eg-aa` and `eg-aa-paper`: the weight η of the Hessian damping\
            \ term. The default is 0."
          oneOf:
          - type: number
            format: double
          - type: array
            items:
              type: number
              format: double
            minItems: 1
        dampingScale:
          description: "`eg-aa-paper`: whether the damping term is scaled by √β, as\
            \ printed and by default, or by β, which gives it the units of a step."
          oneOf:
          - type: string
            enum:
            - sqrt-step
            - step
          - type: array
            items:
              type: string
              enum:
              - sqrt-step
              - step
            minItems: 1
        positiveMass:
          description: "`eg-aa-paper`: whether a negative mass is raised to zero.\
            \ The default is true."
          oneOf:
          - type: boolean
          - type: array
            items:
              type: boolean
            minItems: 1
        type:
          description: "`aa`: 2, the default, minimises the mixed residual; 1 makes\
            \ it orthogonal to the past steps."
          oneOf:
          - type: integer
            format: int32
          - type: array
            items:
              type: integer
              format: int32
            minItems: 1
        regularization:
          description: "`aa` and `eg-aa-paper`: a ridge on the mixing coefficients,\
            \ relative to the size of the residuals' differences. The default is 0."
          oneOf:
          - type: number
            format: double
          - type: array
            items:
              type: number
              format: double
            minItems: 1
        schedule:
          description: "`nag`: the momentum, (k−1)/(k+2) for `k-ratio`, the default,\
            \ or (tₖ−1)/tₖ₊₁ for `t-sequence`."
          oneOf:
          - type: string
            enum:
            - k-ratio
            - t-sequence
          - type: array
            items:
              type: string
              enum:
              - k-ratio
              - t-sequence
            minItems: 1
        restart:
          description: "`nag`: whether to drop the momentum whenever it points uphill.\
            \ The default is false."
          oneOf:
          - type: boolean
          - type: array
            items:
              type: boolean
            minItems: 1
        preconditioner:
          description: "`eg-aa`: `auto`, the default, factors a Hessian where that\
            \ is faster; `none` uses gradients alone."
          oneOf:
          - type: string
            enum:
            - auto
            - none
          - type: array
            items:
              type: string
              enum:
              - auto
              - none
            minItems: 1
        safeguard:
          description: "`eg-aa`: whether a mixed point must lower the objective to\
            \ be accepted. The default is true; false is for experiments."
          oneOf:
          - type: boolean
          - type: array
            items:
              type: boolean
            minItems: 1
    Model:
      type: object
      description: "All that a prediction needs. Keep it as it is, and post it to\
        \ `/v1/predictions`."
      properties:
        format:
          type: integer
          format: int32
          description: The version of this document's format.
        type:
          type: string
          description: The type of the problem that was solved.
        power:
          type: number
          format: double
          description: The power of a `tweedie` model.
        threshold:
          type: number
          format: double
          description: The threshold of a `huber` model.
        theta:
          type: number
          format: double
          description: The θ of a `negative-binomial` model.
        encoding:
          type:
          - object
          - "null"
          additionalProperties: {}
          description: "How new rows are read, and turned into variables."
        targets:
          type:
          - array
          - "null"
          description: "For a model of many targets, their names."
          items:
            type: string
        x:
          type:
          - array
          - "null"
          description: "The coefficients, with those of each label or target end to\
            \ end."
          items:
            type: number
            format: double
        intercepts:
          type:
          - array
          - "null"
          description: "None, or an intercept for each label or target."
          items:
            type: number
            format: double
    NewRows:
      description: "An array of rows. A row is an array of cells in the order of the\
        \ training columns, with or without the target and the ignored ones, or an\
        \ object with cells by column name. A cell is a number, a boolean, a category's\
        \ text, or null if it is missing. A sparse matrix or a data set is an object,\
        \ as in a job."
      oneOf:
      - type: array
        items: {}
      - $ref: "#/components/schemas/DescribedRows"
    NumberOrVector:
      description: "A number, or an array of numbers."
      oneOf:
      - type: number
        format: double
      - type: array
        items:
          type: number
          format: double
    Optimality:
      type: object
      description: What is known of the answer's distance from the minimum.
      properties:
        gap:
          type:
          - number
          - "null"
          format: double
          description: "How far the objective may still lie above the minimum, rounding\
            \ included. Null if nothing is known."
        evidence:
          type: string
          description: "Where the gap comes from. Only `estimate` is no proof, and\
            \ it comes with a warning. Left out if nothing is known."
          enum:
          - duality-gap
          - strong-convexity
          - newton-step
          - local
          - estimate
      required:
      - gap
    PageAccelerator:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          description: The items on this page.
          items:
            $ref: "#/components/schemas/Accelerator"
        next:
          type:
          - string
          - "null"
          description: "The `cursor` of the next page, or null on the last page."
      required:
      - items
      - next
    PageDatasetSummary:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          description: The items on this page.
          items:
            $ref: "#/components/schemas/DatasetSummary"
        next:
          type:
          - string
          - "null"
          description: "The `cursor` of the next page, or null on the last page."
      required:
      - items
      - next
    PageExperiment:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          description: The items on this page.
          items:
            $ref: "#/components/schemas/Experiment"
        next:
          type:
          - string
          - "null"
          description: "The `cursor` of the next page, or null on the last page."
      required:
      - items
      - next
    PageJob:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          description: The items on this page.
          items:
            $ref: "#/components/schemas/Job"
        next:
          type:
          - string
          - "null"
          description: "The `cursor` of the next page, or null on the last page."
      required:
      - items
      - next
    PageStudy:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          description: The items on this page.
          items:
            $ref: "#/components/schemas/Study"
        next:
          type:
          - string
          - "null"
          description: "The `cursor` of the next page, or null on the last page."
      required:
      - items
      - next
    PartReference:
      type: object
      description: A file in the same multipart request. Only `/v1/solve` and predictions
        take one.
      properties:
        part:
          type: string
          description: The name of its part.
        column:
          $ref: "#/components/schemas/Column"
          description: "For values by row, the column to use."
      required:
      - part
    Path:
      type: object
      description: "Solves for a falling sequence of penalties λ, with l1 = λ × `l1Share`\
        \ and l2 = λ × (1 − `l1Share`), and can choose among them by cross-validation."
      properties:
        l1Share:
          type: number
          format: double
          description: 1 is the lasso and 0 ridge regression. The default is 1.
          maximum: 1
          minimum: 0
        penalties:
          type:
          - array
          - "null"
          description: "The values of λ, from the largest down; in place of `count`\
            \ and `smallestRatio`."
          items:
            type: number
            format: double
        count:
          type: integer
          format: int32
          description: "How many penalties, with evenly spaced logarithms down from\
            \ the least λ that makes every penalised coefficient 0. The default is\
            \ 100."
          maximum: 10000
          minimum: 1
        smallestRatio:
          type: number
          format: double
          description: "The last penalty over the first. The default is 1e-4, or 1e-2\
            \ with more columns than rows."
        folds:
          $ref: "#/components/schemas/Folds"
          description: "Cross-validates the penalties. Drawn folds are stratified\
            \ for labels, and for counts and claims above 0. A column that is named\
            \ leaves the matrix."
        groups:
          $ref: "#/components/schemas/Target"
          description: "A number or a text for each row, such as its patient. Rows\
            \ with the same one go to the same drawn fold. A column that is named\
            \ leaves the matrix."
        seed:
          type: integer
          format: int64
          description: Seeds the drawing of folds. The default is 0.
        choose:
          type: string
          description: Which penalty the folds choose. The default is `least-loss`.
          enum:
          - least-loss
          - one-standard-error
    PathResult:
      type: object
      description: "The penalties of a path, and which of them the result's `x` belongs\
        \ to. Lists leave it out."
      properties:
        penalties:
          type: array
          description: "The values of λ, from the largest down."
          items:
            type: number
            format: double
        nonzeros:
          type: array
          description: "For each finished penalty, the entries of x that are not 0."
          items:
            type: integer
            format: int32
        validationLoss:
          type: array
          description: "With folds, the weighted mean loss of all rows, each predicted\
            \ by the fit that left its fold out. Null where it overflows, or where\
            \ one of those fits has no minimum."
          items:
            type:
            - number
            - "null"
            format: double
        standardError:
          type: array
          description: "With folds, the standard error of that mean, from the spread\
            \ of the folds' deviances."
          items:
            type:
            - number
            - "null"
            format: double
        chosen:
          type: integer
          format: int32
          description: "The index, from 0, of the penalty that the folds chose. Without\
            \ folds, or if the job was cut short, that of the last finished one."
      required:
      - nonzeros
      - penalties
    PredictionRequest:
      type: object
      description: "The rows to predict for: either `matrix` or `dataset`."
      properties:
        model:
          $ref: "#/components/schemas/Model"
          description: "For `/v1/predictions` alone, the model to apply."
        matrix:
          $ref: "#/components/schemas/NewRows"
          description: The rows themselves.
        dataset:
          type: string
          description: "The id of a data set. Its columns are matched by name if both\
            \ it and the training data have a header, and otherwise by position."
        part:
          type: string
          description: "In place of `dataset`, the name of a file in the same multipart\
            \ request."
        missing:
          type: string
          description: "What to do about missing cells; by default, what the job did.\
            \ A dropped row is predicted as null. `fill-mean` uses the means of the\
            \ training data."
          enum:
          - refuse
          - drop-rows
          - fill-mean
        offset:
          $ref: "#/components/schemas/Target"
          description: "Added to each row's score. A model that was fitted with an\
            \ offset needs one, unless the rows hold the column that it came from."
        target:
          $ref: "#/components/schemas/Target"
          description: "The true values, for `fit`; by default, the column that the\
            \ model's came from."
        weights:
          $ref: "#/components/schemas/Target"
          description: "Likewise, the weights."
        trials:
          $ref: "#/components/schemas/Target"
          description: "Likewise, the trials."
        unknown:
          type: string
          description: What to do about a category that the model has not seen. By
            default it counts as its column's average.
          enum:
          - average
          - refuse
        keep:
          type:
          - array
          - "null"
          description: "Columns of the rows to repeat beside the predictions, such\
            \ as an id."
          items:
            $ref: "#/components/schemas/Column"
    Predictions:
      type: object
      description: "What the model says of each row, in the order given."
      properties:
        predictions:
          type: array
          description: "A number for each row, or the most probable label; with many\
            \ targets, an array of one for each. Null for a dropped row."
          items: {}
        probabilities:
          type: array
          description: "Logistic: each row's probability of `positiveLabel`."
          items:
            type:
            - number
            - "null"
            format: double
        positiveLabel:
          $ref: "#/components/schemas/Label"
          description: "Logistic: the label that `probabilities` are of."
        labels:
          type: array
          description: "Multinomial: the labels that `labelProbabilities` are of."
          items:
            $ref: "#/components/schemas/Label"
        labelProbabilities:
          type: array
          description: "Multinomial: for each row, the probability of each of `labels`.\
            \ A dropped row holds nulls."
          items:
            type: array
            items:
              type:
              - number
              - "null"
              format: double
        targets:
          type: array
          description: "Many targets: their names, or else their positions from 1."
          items:
            type: string
        targetProbabilities:
          type: array
          description: "Many logistic targets: for each row, each target's probability\
            \ of its positive label. A dropped row holds nulls."
          items:
            type: array
            items:
              type:
              - number
              - "null"
              format: double
        positiveLabels:
          type: array
          description: "Many logistic targets: for each target, the label that its\
            \ probabilities are of."
          items:
            $ref: "#/components/schemas/Label"
        filledRows:
          type: array
          description: "The rows, from 0, in which a missing cell or an unknown category\
            \ took the training mean. Absent if there are none."
          items:
            type: integer
            format: int32
        kept:
          type: object
          additionalProperties:
            type: array
            items: {}
          description: "The cells of each column in `keep`, by its name. A missing\
            \ one is null."
        fit:
          $ref: "#/components/schemas/Fit"
          description: "How well the predictions agree with the target, if the rows\
            \ hold it too."
        warnings:
          type: array
          description: "What was assumed, filled in or left out."
          items:
            type: string
      required:
      - predictions
      - warnings
    Preparation:
      type: object
      description: What was done about missing cells.
      properties:
        missing:
          type: string
          description: The policy that was applied.
          enum:
          - refuse
          - drop-rows
          - fill-mean
        rowsUsed:
          type: integer
          format: int32
          description: The rows that the model was fitted to.
        rowsDropped:
          type: integer
          format: int32
          description: "The rows that were left out. One that lacks its target, weight\
            \ or offset always is."
        cellsFilled:
          type: integer
          format: int64
          description: The cells that were filled in.
        filled:
          type: array
          description: The first 1000 columns in which cells were filled in.
          items:
            $ref: "#/components/schemas/FilledColumn"
      required:
      - cellsFilled
      - filled
      - missing
      - rowsDropped
      - rowsUsed
    Problem:
      type: object
      description: What is minimised. A field that its type does not take is refused.
      properties:
        type:
          type: string
          description: "`quadratic` is ½ xᵀQx + cᵀx, `linear` is cᵀx, and `mps` is\
            \ the problem in an uploaded file. The types with a target y minimise\
            \ the weighted mean of a loss of each row's score z = aᵀx + intercept\
            \ + offset: `least-squares` (z − y)²/2; `nnls` the same with x ≥ 0; `logistic`\
            \ log(1 + exp(−yz)); `huber` (z − y)²/2 up to `threshold`, and linear\
            \ beyond; `poisson` exp(z) − yz; `negative-binomial` the like for over-dispersed\
            \ counts, and `tweedie` for a variance of the mean to some `power`; `multinomial`\
            \ log Σ exp(zₖ) − z_y, with a score for each label. `rosenbrock` is (1\
            \ − x₁)² + a (x₂ − x₁²)², chained for a longer `x0`. `formula` is your\
            \ own `objective`, and `curve` is least squares with your own `model`\
            \ for z."
          enum:
          - quadratic
          - least-squares
          - nnls
          - logistic
          - huber
          - poisson
          - negative-binomial
          - tweedie
          - multinomial
          - linear
          - mps
          - rosenbrock
          - formula
          - curve
        matrix:
          $ref: "#/components/schemas/Matrix"
          description: "Q or A, which `linear`, `mps` and `rosenbrock` do not have.\
            \ For `formula` and `curve`, an optional table whose columns the expression\
            \ names."
        target:
          $ref: "#/components/schemas/Target"
          description: The numbers or labels to fit. A LIBSVM data set brings its
            own.
        targets:
          $ref: "#/components/schemas/Targets"
          description: "In place of `target`, one for each of many problems that share\
            \ all else. Their answers are at `/v1/jobs/{id}/solutions`. Not for `multinomial`."
        weights:
          $ref: "#/components/schemas/Target"
          description: "Each row's weight, 0 or more. The default is 1. A column that\
            \ is named leaves the matrix."
        offset:
          $ref: "#/components/schemas/Target"
          description: "Added to each row's score, such as the logarithm of an exposure.\
            \ The default is 0. A column that is named leaves the matrix. Not for\
            \ `multinomial`."
        trials:
          $ref: "#/components/schemas/Target"
          description: "`logistic`: each row's number of trials, in the forms of `weights`.\
            \ The target is then the number of successes, and a prediction is the\
            \ probability of one."
        linear:
          $ref: "#/components/schemas/Vector"
          description: "`quadratic` and `linear`: c. For `quadratic` the default is\
            \ 0."
        mirror:
          type: boolean
          description: "`quadratic`: true if the matrix holds one triangle of Q, to\
            \ be mirrored into the other."
        columns:
          type:
          - array
          - "null"
          description: "The columns of the matrix's data set to use, in this order;\
            \ the opposite of `ignore`."
          items:
            $ref: "#/components/schemas/Column"
        ignore:
          type:
          - array
          - "null"
          description: Columns of the matrix's data set to leave out.
          items:
            $ref: "#/components/schemas/Column"
        terms:
          type:
          - array
          - "null"
          description: "Types with a target, in place of `columns`: columns, expressions\
            \ such as `log(income)`, `factor(zone)`, `spline(age, 4)`, and products\
            \ such as `zone:age`."
          items:
            type: string
        missing:
          type: string
          description: What to do about missing cells in the columns that are used.
            By default they are refused.
          enum:
          - refuse
          - drop-rows
          - fill-mean
        reference:
          type:
          - object
          - "null"
          additionalProperties:
            $ref: "#/components/schemas/Label"
          description: "For columns of categories by name, the category whose coefficient\
            \ is fixed at 0. With `inference`, the default is the first, wherever\
            \ one must be left out."
        positiveLabel:
          $ref: "#/components/schemas/Label"
          description: "`logistic`: the label that counts as positive. By default,\
            \ the later of the two in sort order."
        labelOrder:
          type: string
          description: "`logistic` and `multinomial`: how the labels are sorted. The\
            \ default, `alphabetical`, passes over case. `code-point` is NumPy's order."
          enum:
          - alphabetical
          - code-point
        intercept:
          type: boolean
          description: "Types with a target: whether to fit an intercept, which is\
            \ never penalised or bounded. The default is false."
        l1:
          type: number
          format: double
          description: Adds l1 ‖x‖₁. The default is 0.
          minimum: 0
        l2:
          type: number
          format: double
          description: Adds l2/2 ‖x‖². The default is 0.
          minimum: 0
        penaltyFactors:
          $ref: "#/components/schemas/Vector"
          description: "A factor of 0 or more on each variable's penalties. The default\
            \ is 1, and they are not rescaled."
        standardize:
          type: boolean
          description: Whether the penalties apply to each coefficient times its column's
            weighted standard deviation. The answer and the bounds stay in the data's
            units. The default is false.
        lower:
          $ref: "#/components/schemas/Vector"
          description: Lower bounds on x. For `nnls` they apply beside x ≥ 0.
        upper:
          $ref: "#/components/schemas/Vector"
          description: Upper bounds on x.
        constraints:
          $ref: "#/components/schemas/Constraints"
          description: "`quadratic`, `linear`, `least-squares` and `nnls`: linear\
            \ constraints on x."
        dataset:
          type: string
          description: "`mps`: the id of an uploaded MPS or QPS file."
        part:
          type: string
          description: "`mps`, in `/v1/solve`: in place of `dataset`, the name of\
            \ a file in the same request."
        power:
          type: number
          format: double
          description: "`tweedie`: the power of the mean in the variance, above 1\
            \ and at most 2. A power of 2 is the gamma model."
        threshold:
          type: number
          format: double
          description: "`huber`: the size of residual beyond which the loss is linear,\
            \ above 0. By default it is estimated from the residuals."
        theta:
          type: number
          format: double
          description: "`negative-binomial`: θ in the variance μ + μ²/θ, above 0.\
            \ By default it is estimated by maximum likelihood."
        a:
          type: number
          format: double
          description: "`rosenbrock`: the steepness of the valley, above 0. The default\
            \ is 100."
        objective:
          type: string
          description: "`formula`: the expression to minimise, such as `(x - 1)^2\
            \ + sum(exp(y) - y)`."
        model:
          type: string
          description: "`curve`: the expression that predicts the target, such as\
            \ `a * exp(-b * time)`."
        start:
          type:
          - object
          - "null"
          additionalProperties:
            $ref: "#/components/schemas/NumberOrVector"
          description: "`formula` and `curve`: the variables by name, with their starts.\
            \ In `x` they lie end to end, in sorted order of their names."
        data:
          type:
          - object
          - "null"
          additionalProperties:
            $ref: "#/components/schemas/Constant"
          description: "`formula` and `curve`: constants by name."
      required:
      - type
    Rank:
      type: object
      description: "A run's places, from 1. Equal runs share a place."
      properties:
        evaluations:
          type: integer
          format: int32
          description: "By `gradientEvaluations`, fewest first."
        time:
          type: integer
          format: int32
          description: "By `solveSeconds`, least first."
      required:
      - evaluations
      - time
    RowSample:
      type: object
      description: Some rows of a data set.
      properties:
        rows:
          type: array
          description: "In the file's order, without those that miss one of the cells."
          items:
            type: array
            items:
              type: number
              format: double
      required:
      - rows
    ScenarioLimits:
      type: object
      description: Limits with a column for each row of the problem's constraints.
      properties:
        lower:
          $ref: "#/components/schemas/ScenarioMatrix"
          description: Each scenario's lower limits.
        upper:
          $ref: "#/components/schemas/ScenarioMatrix"
          description: Each scenario's upper limits.
    ScenarioMatrix:
      description: "A row for each scenario, in any form of `Matrix`. In bounds and\
        \ limits, null is none."
      oneOf:
      - type: array
        items:
          type: array
          items:
            type:
            - number
            - "null"
            format: double
      - $ref: "#/components/schemas/DiagonalMatrix"
      - $ref: "#/components/schemas/SparseMatrix"
      - $ref: "#/components/schemas/TableMatrix"
      - $ref: "#/components/schemas/DatasetReference"
      - $ref: "#/components/schemas/PartReference"
    Scenarios:
      type: object
      description: "Several costs or limits for one `quadratic` or `linear` problem.\
        \ Each field has one row for each scenario, which replaces the problem's own\
        \ field."
      properties:
        linear:
          $ref: "#/components/schemas/ScenarioMatrix"
          description: Each scenario's c.
        lower:
          $ref: "#/components/schemas/ScenarioMatrix"
          description: Each scenario's lower bounds.
        upper:
          $ref: "#/components/schemas/ScenarioMatrix"
          description: Each scenario's upper bounds.
        constraints:
          $ref: "#/components/schemas/ScenarioLimits"
          description: Each scenario's limits on the problem's constraints.
    SimulationRequest:
      type: object
      description: "A differential equation to integrate. Only `problem`, or `problemOf`,\
        \ is required."
      properties:
        problem:
          $ref: "#/components/schemas/Problem"
          description: "The objective f. It must be smooth: no bounds, no `l1` and\
            \ not `nnls`."
        problemOf:
          type: string
          description: "In place of `problem`, the id of a job whose problem and start\
            \ to use."
        equation:
          $ref: "#/components/schemas/Equation"
          description: "The equation. The default is Nesterov's limit, with a damping\
            \ of 3/t."
        x0:
          $ref: "#/components/schemas/Start"
          description: "The position at `startTime`, as in a job."
        v0:
          type:
          - array
          - "null"
          description: "The velocity at `startTime`, with any intercept's last. The\
            \ default is rest."
          items:
            type: number
            format: double
        startTime:
          type: number
          format: double
          description: "The default is 0, or 1 where a term in 1/t rules 0 out. Only\
            \ a positive damping α/t, from rest, can start at 0."
          minimum: 0
        endTime:
          type: number
          format: double
          description: "The default is the last time in the equation's tables, or\
            \ else 20 after the start."
        samples:
          type: integer
          format: int32
          description: How many evenly spaced times the trace has. The default is
            1001.
          maximum: 10001
          minimum: 2
        tolerance:
          type: number
          format: double
          description: "The integrator's relative error for each step, from 1e-12\
            \ to 0.01. The default is 1e-9."
        maxSeconds:
          type: number
          format: double
          description: The most seconds of integrating. The default is 300.
        priority:
          type: integer
          format: int32
          description: "Of your queued jobs, those with the highest priority run first.\
            \ Callers take turns whatever their priorities. The default is 0."
          maximum: 100
          minimum: -100
    SolutionCounts:
      type: object
      description: "How many of a job's problems came to what. `/v1/jobs/{id}/solutions`\
        \ has each one's answer."
      properties:
        total:
          type: integer
          format: int32
          description: "The targets, penalties or scenarios."
        finished:
          type: integer
          format: int32
          description: Those that were solved to an end of their own. They are the
            leading ones.
        converged:
          type: integer
          format: int32
          description: Those that ended `converged`.
      required:
      - converged
      - finished
      - total
    Solutions:
      type: object
      description: "The answers of a job with many problems, as one array for each\
        \ column. Entry k belongs to target, penalty or scenario k. Until all are\
        \ finished, the arrays hold the leading ones that are."
      properties:
        penalty:
          type: array
          description: "For a path, each entry's λ."
          items:
            type: number
            format: double
        target:
          type: array
          description: "For targets that have names, each entry's name."
          items:
            type: string
        scenario:
          type: array
          description: "For scenarios that have names, each entry's name."
          items:
            type: string
        x:
          type: array
          description: Each problem's answer.
          items:
            type: array
            items:
              type: number
              format: double
        duals:
          type: array
          description: "With linear constraints, each problem's `duals`, as in a result."
          items:
            type: array
            items:
              type: number
              format: double
        boundDuals:
          type: array
          description: "With linear constraints or scenarios, each problem's `boundDuals`,\
            \ as in a result."
          items:
            type: array
            items:
              type: number
              format: double
        conflict:
          type: array
          description: "If some problem is `infeasible`, each one's `conflict`, as\
            \ in a result, or else null."
          items: {}
        intercept:
          type: array
          description: "Each problem's intercept, which is 0 if none was fitted. For\
            \ `multinomial`, an array with one for each label."
          items: {}
        standardErrors:
          type: array
          description: "With `inference`, each problem's standard errors, for `x`\
            \ and then any intercept."
          items:
            type: array
            items:
              type:
              - number
              - "null"
              format: double
        threshold:
          type: array
          description: "For `huber` targets without a `threshold`, each one's estimate."
          items:
            type: number
            format: double
        theta:
          type: array
          description: "For `negative-binomial` targets without a `theta`, each one's\
            \ estimate."
          items:
            type: number
            format: double
        objective:
          type: array
          description: "Each problem's objective, penalties included."
          items:
            type:
            - number
            - "null"
            format: double
        termination:
          type: array
          description: How each problem ended. Only `converged` promises a minimum.
          items:
            type: string
            enum:
            - converged
            - max-iterations
            - time-limit
            - stalled
            - diverged
            - unbounded
            - cancelled
            - infeasible
        gap:
          type: array
          description: "How far each objective may still lie above its minimum, rounding\
            \ included. Null if nothing is known."
          items:
            type:
            - number
            - "null"
            format: double
        evidence:
          type: array
          description: "Where each gap comes from, as in `Optimality`. Null if nothing\
            \ is known."
          items:
            type:
            - string
            - "null"
      required:
      - evidence
      - gap
      - intercept
      - objective
      - termination
      - x
    SolveAnswer:
      type: object
      description: "A result, with what `include` asked for."
      properties:
        result:
          $ref: "#/components/schemas/JobResult"
          description: "How the solve ended, and its answer."
        trace:
          $ref: "#/components/schemas/Trace"
          description: As a job's trace.
        solutions:
          $ref: "#/components/schemas/Solutions"
          description: As a job's solutions.
        model:
          $ref: "#/components/schemas/Model"
          description: What `/v1/predictions` takes.
      required:
      - result
    SparseMatrix:
      type: object
      description: "A matrix as a list of entries, in any order. Entries at the same\
        \ position are added."
      properties:
        shape:
          type: array
          description: The numbers of rows and of columns.
          items:
            type: integer
            format: int32
        rows:
          type: array
          description: "Each entry's row, counted from 0."
          items:
            type: integer
            format: int32
        columns:
          type: array
          description: "Each entry's column, counted from 0."
          items:
            type: integer
            format: int32
        values:
          type: array
          description: Each entry's value.
          items:
            type: number
            format: double
      required:
      - columns
      - rows
      - shape
      - values
    Start:
      description: "An array, or an object by name in which what is left out starts\
        \ at 0."
      oneOf:
      - type:
        - array
        - "null"
        items:
          type: number
          format: double
      - type: object
        additionalProperties:
          type:
          - number
          - "null"
          format: double
    Step:
      anyOf:
      - type: number
        format: double
      - type: string
        enum:
        - backtracking
      description: "A positive number, or `backtracking`."
    StepAnswer:
      type: object
      description: "The next point to evaluate, and the step that leads to it. A value\
        \ that does not exist is null."
      properties:
        step:
          type: integer
          format: int32
          description: "The number of the step that this answers, counted from 0."
        next:
          type: array
          description: The point to evaluate next. It is finite and within the bounds.
          items:
            type: number
            format: double
        residualNorm:
          type:
          - number
          - "null"
          format: double
          description: "At the `x` that you sent: ‖g(x) − x‖₂, or the gradient's norm,\
            \ less what the bounds block. Stop when it is small enough and `outcome`\
            \ is `accepted`. Null after `failed`."
        outcome:
          type: string
          description: "`accepted`: your point is the new iterate. `rejected`: it\
            \ was worse than recent ones, or failed, and `next` is more cautious.\
            \ `stalled`, with gradients only: no step lowers the objective any more,\
            \ and `next` is the last iterate."
          enum:
          - accepted
          - rejected
          - stalled
        stepSize:
          type:
          - number
          - "null"
          format: double
          description: "The base step's size β: `method.step`, the estimate of `eg-aa`\
            \ from gradients, or else 1."
        rawMass:
          type:
          - number
          - "null"
          format: double
          description: The effective mass M that the mixing asked for.
        mass:
          type:
          - number
          - "null"
          format: double
          description: The effective mass after the governor.
        rho:
          type:
          - number
          - "null"
          format: double
          description: The factor ρ by which the governor scaled the momentum.
        damping:
          type:
          - number
          - "null"
          format: double
          description: The damping c = (1 − Σ jργⱼ) / √β.
        dissipation:
          type:
          - number
          - "null"
          format: double
          description: "c − ΔM / 2√β. Below zero, the step injects energy."
        gain:
          type:
          - number
          - "null"
          format: double
          description: The acceleration gain ‖r − Rθ‖ / ‖r‖.
        kineticEnergy:
          type:
          - number
          - "null"
          format: double
          description: "M‖Δx‖² / 2β. With the objective at `next`, it makes the trace's\
            \ `energy`."
        rejected:
          type: integer
          format: int32
          description: How many trial points have been refused since the last iterate.
        stepFraction:
          type:
          - number
          - "null"
          format: double
          description: How much of the proposed step `next` takes.
        theta:
          type: array
          description: "The mixing coefficients θ, oldest first; empty if nothing\
            \ was mixed."
          items:
            type:
            - number
            - "null"
            format: double
        gamma:
          type: array
          description: "The momentum coefficients ργ, for lags 1, 2, …"
          items:
            type:
            - number
            - "null"
            format: double
      required:
      - damping
      - dissipation
      - gain
      - gamma
      - kineticEnergy
      - mass
      - next
      - outcome
      - rawMass
      - rejected
      - residualNorm
      - rho
      - step
      - stepFraction
      - stepSize
      - theta
    StepRequest:
      type: object
      description: "What you found at one point: `x` and `mapped`, with an `objective`\
        \ if you have one; or `x`, `objective` and `gradient`; or `failed`. Every\
        \ step sends the same fields as the first, or `failed`. Numbers must be finite,\
        \ and at most 1e100 in size."
      properties:
        step:
          type: integer
          format: int32
          description: "This step's number, counted from 0. With it, a retry is safe:\
            \ the same request gets the same answer, and any other request out of\
            \ turn gets 409."
          minimum: 0
        x:
          type:
          - array
          - "null"
          description: "The point that you evaluated: your start, and then the last\
            \ answer's `next`."
          items:
            type: number
            format: double
        mapped:
          type:
          - array
          - "null"
          description: "g(x): where one pass of your own loop takes `x`."
          items:
            type: number
            format: double
        objective:
          type: number
          format: double
          description: "The value at `x` of a function to minimise. With a map, it\
            \ must be one that the map lowers, such as EM's negative log-likelihood."
        gradient:
          type:
          - array
          - "null"
          description: The objective's gradient at `x`.
          items:
            type: number
            format: double
        failed:
          type: boolean
          description: True if the last answer's `next` could not be evaluated. The
            answer is then a safer point.
    Stop:
      type: object
      description: When a solve ends.
      properties:
        tolerance:
          type: number
          format: double
          description: "The relative tolerance of a test that does not depend on units\
            \ or on the start; below 1. 0 turns the test off. The default is 1e-8,\
            \ or 1e-10 for most losses with `inference`."
          minimum: 0
        gradientNorm:
          type: number
          format: double
          description: Replaces `tolerance` by an absolute bound on the trace's `gradientNorm`.
          minimum: 0
        maxIterations:
          type: integer
          format: int32
          description: The most iterations. The default is 10000. A formula gets 10
            for each variable if that is more.
          minimum: 0
        maxSeconds:
          type: number
          format: double
          description: "The most seconds of solving, not counting time in the queue.\
            \ The default is 300."
    StoredTarget:
      type: object
      description: Values by row that are kept in a data set.
      properties:
        dataset:
          type: string
          description: The data set's id.
        column:
          $ref: "#/components/schemas/Column"
          description: "The column to use, where the data set is not a single row\
            \ or column."
      required:
      - dataset
    Study:
      type: object
      description: "A comparison of methods, with a job for each run."
      properties:
        id:
          type: string
          description: The study's id.
        status:
          type: string
          description: "`queued` until a run starts, then `running` until all have\
            \ ended. After that it is `failed` if a run failed, `cancelled` if it\
            \ was cancelled as a whole, and otherwise `completed`."
          enum:
          - queued
          - running
          - completed
          - cancelled
          - failed
        createdAt:
          type: string
          format: date-time
          description: When it was accepted.
        type:
          type: string
          description: The type of its problem.
          enum:
          - quadratic
          - least-squares
          - nnls
          - logistic
          - huber
          - poisson
          - negative-binomial
          - tweedie
          - multinomial
          - linear
          - mps
          - rosenbrock
          - formula
          - curve
        dataset:
          $ref: "#/components/schemas/JobDataset"
          description: "The data set that holds its matrix, if one does."
        experiment:
          type: string
          description: "The experiment that made it, if one did."
          enum:
          - rosenbrock
          - logistic
          - nnls
          - quadratic
          - sensitivity
          - functions
        parameters:
          $ref: "#/components/schemas/ExperimentParameters"
          description: "That experiment's parameters, defaults included."
        runs:
          type: array
          description: "The runs, in the order asked."
          items:
            $ref: "#/components/schemas/StudyRun"
      required:
      - createdAt
      - id
      - runs
      - status
      - type
    StudyRequest:
      type: object
      description: "One problem, and the methods to compare on it."
      properties:
        problem:
          $ref: "#/components/schemas/Problem"
          description: What to minimise.
        methods:
          type: array
          description: "One job runs for each method, and for each combination of\
            \ its swept settings."
          items:
            $ref: "#/components/schemas/MethodSweep"
        x0:
          $ref: "#/components/schemas/Start"
          description: "Every run's start, as in a job."
        stop:
          $ref: "#/components/schemas/Stop"
          description: When each run ends.
        trace:
          $ref: "#/components/schemas/TraceOptions"
          description: Vectors to add to each run's trace.
        priority:
          type: integer
          format: int32
          description: "Of your queued jobs, those with the highest priority run first.\
            \ Callers take turns whatever their priorities. The default is 0."
          maximum: 100
          minimum: -100
      required:
      - methods
      - problem
    StudyRun:
      type: object
      description: "One method with one value for each setting, on one problem."
      properties:
        job:
          type: string
          description: "The id of its job, which has the trace."
        case:
          type: string
          description: "In an experiment, which of its problems this solves, such\
            \ as `κ = 50`."
        label:
          type: string
          description: "The method's name, with the settings that tell it from its\
            \ other runs."
        method:
          $ref: "#/components/schemas/Method"
          description: "The method, with its defaults filled in."
        status:
          type: string
          description: Its job's status. Absent if the job has been deleted.
          enum:
          - queued
          - running
          - completed
          - cancelled
          - failed
        progress:
          $ref: "#/components/schemas/JobProgress"
          description: "The latest iterate, while it runs."
        result:
          $ref: "#/components/schemas/JobResult"
          description: "Its job's result, once that has ended."
        error:
          type: string
          description: Why its job failed.
        rank:
          $ref: "#/components/schemas/Rank"
          description: Its place among the converged runs of its case. Absent unless
            it has converged.
      required:
      - job
      - label
      - method
    TableMatrix:
      type: object
      description: "A small table, whose columns are used as those of a data set are."
      properties:
        table:
          type: object
          additionalProperties: {}
          description: "An array of cells for each column, by name. A cell is a number,\
            \ a boolean, a category's text, or null if it is missing."
      required:
      - table
    Target:
      description: "A value for each row: an array, a column of the matrix's data\
        \ set, an expression of its columns such as `log(exposure)`, or another data\
        \ set."
      oneOf:
      - type: array
        items:
          description: "A class of a logistic or multinomial problem: a number, a\
            \ text or a boolean."
      - type: string
      - type: integer
        format: int32
      - $ref: "#/components/schemas/StoredTarget"
      - $ref: "#/components/schemas/PartReference"
      - $ref: "#/components/schemas/ConstantByRow"
    Targets:
      description: "A matrix with one column for each problem, as an array of rows\
        \ or in another form of `Matrix`; or an array of the names or positions of\
        \ columns of the matrix's data set."
      oneOf:
      - type: array
        items: {}
      - $ref: "#/components/schemas/DiagonalMatrix"
      - $ref: "#/components/schemas/SparseMatrix"
      - $ref: "#/components/schemas/TableMatrix"
      - $ref: "#/components/schemas/DatasetReference"
      - $ref: "#/components/schemas/PartReference"
    Trace:
      type: object
      description: A table as one array for each column. Row k describes the iterate
        xₖ and the step that produced it. A value that does not exist is null.
      properties:
        thinned:
          type: boolean
          description: Whether rows were left out.
        stride:
          type: integer
          format: int64
          description: Every how many rows one was kept. The last row is kept regardless.
        totalRows:
          type: integer
          format: int64
          description: The number of rows before thinning.
        iteration:
          type: array
          description: k. Row 0 is the start.
          items:
            type:
            - integer
            - "null"
            format: int64
        objective:
          type: array
          description: "f(xₖ), penalties included."
          items:
            type:
            - number
            - "null"
            format: double
        gradientNorm:
          type: array
          description: "‖∇f(xₖ)‖₂; with bounds or L1, the norm of the smallest subgradient."
          items:
            type:
            - number
            - "null"
            format: double
        gradientEvaluations:
          type: array
          description: The gradients evaluated so far.
          items:
            type:
            - integer
            - "null"
            format: int64
        seconds:
          type: array
          description: The seconds of solving so far.
          items:
            type:
            - number
            - "null"
            format: double
        step:
          type: array
          description: The size β of the base step.
          items:
            type:
            - number
            - "null"
            format: double
        rawMass:
          type: array
          description: The effective mass M that the mixing asked for.
          items:
            type:
            - number
            - "null"
            format: double
        mass:
          type: array
          description: M after the governor.
          items:
            type:
            - number
            - "null"
            format: double
        rho:
          type: array
          description: The factor ρ by which the governor scaled the momentum. 1 means
            that it did not act.
          items:
            type:
            - number
            - "null"
            format: double
        damping:
          type: array
          description: c = (1 − Σ jργⱼ) / √β.
          items:
            type:
            - number
            - "null"
            format: double
        dissipation:
          type: array
          description: "c − ΔM / 2√β. Below zero, the step injects energy."
          items:
            type:
            - number
            - "null"
            format: double
        energy:
          type: array
          description: M ‖xₖ − xₖ₋₁‖² / 2β + f(xₖ).
          items:
            type:
            - number
            - "null"
            format: double
        gain:
          type: array
          description: "‖r − Rθ‖ / ‖r‖, the acceleration gain factor."
          items:
            type:
            - number
            - "null"
            format: double
        rejected:
          type: array
          description: How many trial points the safeguard or the backtracking refused.
          items:
            type:
            - integer
            - "null"
            format: int64
        stepFraction:
          type: array
          description: How much of the proposed step was taken. 0 means that the base
            step was taken instead.
          items:
            type:
            - number
            - "null"
            format: double
        primalResidual:
          type: array
          description: The largest violation of a row. Only with linear constraints.
          items:
            type:
            - number
            - "null"
            format: double
        dualResidual:
          type: array
          description: The largest entry of ∇f(xₖ) + Cᵀy + z. Only with linear constraints.
          items:
            type:
            - number
            - "null"
            format: double
        iterates:
          type: array
          description: "xₖ, with any intercept last. Only if `trace.iterates` asked\
            \ for it."
          items:
            type:
            - array
            - "null"
            items:
              type:
              - number
              - "null"
              format: double
        theta:
          type: array
          description: "The mixing coefficients θ, oldest first. Only if `trace.coefficients`\
            \ asked for them."
          items:
            type:
            - array
            - "null"
            items:
              type:
              - number
              - "null"
              format: double
        gamma:
          type: array
          description: "The momentum coefficients ργⱼ for the lags 1, 2, …. Only if\
            \ `trace.coefficients` asked for them."
          items:
            type:
            - array
            - "null"
            items:
              type:
              - number
              - "null"
              format: double
        time:
          type: array
          description: "Simulations: t. Their `objective`, `energy`, `mass` and `damping`\
            \ are f(x), M‖ẋ‖²/2 + γf, M and c at that time."
          items:
            type:
            - number
            - "null"
            format: double
        frictionRate:
          type: array
          description: "Simulations: −(c − Ṁ/2)‖ẋ‖², the first term of dE/dt."
          items:
            type:
            - number
            - "null"
            format: double
        hessianRate:
          type: array
          description: "Simulations: the second term of dE/dt, −β⟨ẋ, ∇²f ẋ⟩, times\
            \ √h in `high-resolution`."
          items:
            type:
            - number
            - "null"
            format: double
        scalingRate:
          type: array
          description: "Simulations: γ̇f, the term of dE/dt that a changing `gradientScale`\
            \ adds."
          items:
            type:
            - number
            - "null"
            format: double
        energyChange:
          type: array
          description: "Simulations: the integral of those rates since the start."
          items:
            type:
            - number
            - "null"
            format: double
        x:
          type: array
          description: "Simulations: x(t), with any intercept last."
          items:
            type:
            - array
            - "null"
            items:
              type:
              - number
              - "null"
              format: double
        velocity:
          type: array
          description: "Simulations: ẋ(t)."
          items:
            type:
            - array
            - "null"
            items:
              type:
              - number
              - "null"
              format: double
        residualNorm:
          type: array
          description: "Accelerators: ‖g(xₖ) − xₖ‖₂ or the gradient's norm; null for\
            \ a point that failed."
          items:
            type:
            - number
            - "null"
            format: double
        accepted:
          type: array
          description: "Accelerators: 1 if the point's `outcome` was `accepted`, or\
            \ else 0."
          items:
            type:
            - integer
            - "null"
            format: int64
        done:
          type: array
          description: "For many problems, the fits that are finished, those of folds\
            \ included."
          items:
            type:
            - integer
            - "null"
            format: int64
        total:
          type: array
          description: "For many problems, the fits in all."
          items:
            type:
            - integer
            - "null"
            format: int64
      required:
      - stride
      - thinned
      - totalRows
    TraceFlags:
      type: object
      description: The vectors to record in each row of the trace.
      properties:
        iterates:
          type: boolean
          description: "Each iterate xₖ, as the column `iterates`."
        coefficients:
          type: boolean
          description: "Each step's θ and γ, as the columns `theta` and `gamma`."
    TraceOptions:
      description: "The vectors to record in each row of the trace, as flags or as\
        \ a list."
      oneOf:
      - $ref: "#/components/schemas/TraceFlags"
      - type: array
        items:
          type: string
          enum:
          - iterates
          - coefficients
    Vector:
      description: "An array, one number for every variable, an uploaded data set,\
        \ or an object by variable or column name. In bounds, null is no bound."
      oneOf:
      - type: array
        items:
          type:
          - number
          - "null"
          format: double
      - type: number
        format: double
      - $ref: "#/components/schemas/DatasetReference"
      - $ref: "#/components/schemas/PartReference"
      - type: object
        additionalProperties:
          type:
          - number
          - "null"
          format: double
  securitySchemes:
    bearer:
      type: http
      description: "An API key or a JWT, if the operator has set up either."
      scheme: bearer
