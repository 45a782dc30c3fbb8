-- A study's status and results are those of its jobs.
CREATE TABLE studies (
    id         TEXT PRIMARY KEY,
    owner      TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    cancelled  BOOLEAN NOT NULL DEFAULT FALSE,
    layout     TEXT NOT NULL, -- JSON: its runs, each with the id of its job
    bytes      BIGINT NOT NULL -- counted against the owner's quota
);
CREATE INDEX studies_by_owner ON studies (owner, id);
