CREATE TABLE contacts (
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    language TEXT NOT NULL DEFAULT '',
    zone TEXT NOT NULL DEFAULT '',
    unproven TEXT NOT NULL DEFAULT '',
    told TEXT NOT NULL DEFAULT '',
    told_at REAL NOT NULL DEFAULT 0,
    PRIMARY KEY (role, subject)
) WITHOUT ROWID;

CREATE INDEX records_by_email ON records (lower(json_extract(data, '$.email'))) WHERE until IS NULL;

CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    due REAL,
    tries INTEGER NOT NULL DEFAULT 0,
    error TEXT NOT NULL DEFAULT '',
    UNIQUE (role, subject, kind)
);
CREATE INDEX outbox_by_due ON outbox (kind, due);

CREATE TABLE attempts (name TEXT PRIMARY KEY, until REAL NOT NULL, count INTEGER NOT NULL) WITHOUT ROWID;
CREATE INDEX attempts_by_age ON attempts (until);
