-- Times are milliseconds since 1970.

CREATE TABLE dataset (
    id           TEXT PRIMARY KEY,
    owner        TEXT NOT NULL,
    state        TEXT NOT NULL, -- storing, ready or removed; only a ready one is visible
    fingerprint  TEXT, -- of the file and its parameters, while ready
    name         TEXT,
    format       TEXT NOT NULL,
    row_count    INTEGER NOT NULL,
    column_count INTEGER NOT NULL,
    bytes        INTEGER NOT NULL,
    created_at   INTEGER NOT NULL,
    touched_at   INTEGER NOT NULL, -- when it was last written, uploaded again or needed by a job
    block_count  INTEGER NOT NULL,
    contents     TEXT NOT NULL, -- JSON: columns, categories, counts and warnings
    UNIQUE (owner, fingerprint)
);
CREATE INDEX dataset_by_owner ON dataset (owner, id);

-- The rows, in blocks of about half a megabyte.
CREATE TABLE dataset_block (
    dataset_id TEXT NOT NULL REFERENCES dataset (id) ON DELETE CASCADE,
    seq        INTEGER NOT NULL,
    data       BLOB NOT NULL,
    PRIMARY KEY (dataset_id, seq)
);

-- The data sets that each unfinished job needs.
CREATE TABLE dataset_pin (
    job_id     TEXT NOT NULL,
    dataset_id TEXT NOT NULL REFERENCES dataset (id),
    PRIMARY KEY (job_id, dataset_id)
);
CREATE INDEX dataset_pin_by_dataset ON dataset_pin (dataset_id);
