-- Times are milliseconds since 1970.

-- One row for each caller. Locking it puts that caller's writes in order.
CREATE TABLE callers (
    owner           TEXT PRIMARY KEY,
    stored_bytes    BIGINT NOT NULL DEFAULT 0,
    unfinished_jobs INTEGER NOT NULL DEFAULT 0,
    served_at       BIGINT NOT NULL DEFAULT 0 -- when a worker last took one of its jobs
) WITHOUT ROWID;
CREATE INDEX callers_waiting ON callers (owner) WHERE unfinished_jobs > 0;

CREATE TABLE idempotency_keys (
    owner       TEXT NOT NULL,
    scope       TEXT NOT NULL,
    name        TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    resource_id TEXT NOT NULL,
    PRIMARY KEY (owner, scope, name)
) WITHOUT ROWID;
CREATE INDEX idempotency_keys_by_resource ON idempotency_keys (resource_id);

CREATE TABLE jobs (
    id               TEXT PRIMARY KEY,
    owner            TEXT NOT NULL,
    kind             TEXT NOT NULL,
    status           TEXT NOT NULL,
    priority         INTEGER NOT NULL,
    instance_id      TEXT NOT NULL, -- the problem and its start, which jobs submitted together share
    settings         TEXT NOT NULL,
    summary          TEXT NOT NULL,
    heap_bytes       BIGINT NOT NULL,
    native_bytes     BIGINT NOT NULL,
    attempts         INTEGER NOT NULL DEFAULT 0,
    lease            BIGINT NOT NULL DEFAULT 0, -- rises with every change of worker; only its holder may publish
    cancel_requested BOOLEAN NOT NULL DEFAULT FALSE,
    created_at       BIGINT NOT NULL,
    started_at       BIGINT,
    finished_at      BIGINT,
    progress         TEXT,
    brief_result     TEXT, -- the result without its vectors
    error            TEXT
) WITHOUT ROWID;
CREATE INDEX jobs_by_owner ON jobs (owner, id);
CREATE INDEX jobs_by_status ON jobs (owner, status, id);
CREATE INDEX jobs_in_turn ON jobs (owner, priority DESC, id) WHERE status = 'queued';
CREATE INDEX jobs_by_instance ON jobs (instance_id);
CREATE INDEX jobs_by_age ON jobs (finished_at) WHERE finished_at IS NOT NULL;

-- Instances, results, models and traces, cut into parts.
CREATE TABLE job_documents (
    id    TEXT NOT NULL,
    name  TEXT NOT NULL,
    part  INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (id, name, part)
);

-- db-scheduler's table. A job has a row here exactly as long as it is unfinished.
CREATE TABLE scheduled_tasks (
    task_name            TEXT NOT NULL,
    task_instance        TEXT NOT NULL,
    task_data            BLOB,
    execution_time       TIMESTAMP NOT NULL,
    picked               BOOLEAN NOT NULL,
    picked_by            TEXT,
    last_success         TIMESTAMP,
    last_failure         TIMESTAMP,
    consecutive_failures INTEGER,
    last_heartbeat       TIMESTAMP,
    version              BIGINT NOT NULL,
    PRIMARY KEY (task_name, task_instance)
) WITHOUT ROWID;
