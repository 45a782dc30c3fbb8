-- Times are milliseconds since 1970. Vectors and trace rows are little-endian doubles.

CREATE TABLE accelerators (
    id           TEXT PRIMARY KEY,
    owner        TEXT NOT NULL,
    format       INTEGER NOT NULL, -- the version of what this row and those that refer to it hold
    method       TEXT NOT NULL,
    dimension    INTEGER NOT NULL, -- 0 until it is known
    input        TEXT,
    steps        INTEGER NOT NULL, -- a step commits only if this is still what it started from
    state        BLOB NOT NULL, -- the method's numbers, and the names of its vectors
    trace_stride INTEGER NOT NULL,
    stored_bytes BIGINT NOT NULL,
    created_at   BIGINT NOT NULL,
    updated_at   BIGINT NOT NULL
);
CREATE INDEX accelerators_by_owner ON accelerators (owner, id);
CREATE INDEX accelerators_by_age ON accelerators (updated_at);

-- The method's vectors, the bounds and the points of recent answers, cut into parts.
CREATE TABLE accelerator_vectors (
    accelerator_id TEXT NOT NULL REFERENCES accelerators (id) ON DELETE CASCADE,
    name           TEXT NOT NULL,
    part           INTEGER NOT NULL,
    bytes          BLOB NOT NULL,
    PRIMARY KEY (accelerator_id, name, part)
);

CREATE TABLE accelerator_answers (
    accelerator_id TEXT NOT NULL REFERENCES accelerators (id) ON DELETE CASCADE,
    step           INTEGER NOT NULL,
    fingerprint    TEXT NOT NULL, -- of the request
    answer         TEXT NOT NULL,
    PRIMARY KEY (accelerator_id, step)
);

CREATE TABLE accelerator_traces (
    accelerator_id TEXT NOT NULL REFERENCES accelerators (id) ON DELETE CASCADE,
    step           INTEGER NOT NULL,
    numbers        BLOB NOT NULL,
    PRIMARY KEY (accelerator_id, step)
) WITHOUT ROWID;
