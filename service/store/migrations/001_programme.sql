-- Nothing is overwritten. A row of `records` holds from event `since` until event `until`, and a row of `classes` or
-- `outcomes` from release `since` until release `until`. So a release is its number and one revision, and costs only
-- the rows that differ from the release before it. Times are seconds since 1970, UTC.

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE events (
    revision INTEGER PRIMARY KEY AUTOINCREMENT,
    at REAL NOT NULL,
    actor TEXT NOT NULL,
    action TEXT NOT NULL,
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    detail TEXT,
    urgency INTEGER NOT NULL
);
CREATE INDEX events_by_urgency ON events (urgency, revision);

CREATE TABLE records (
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    since INTEGER NOT NULL REFERENCES events,
    until INTEGER REFERENCES events,
    search TEXT NOT NULL,
    data TEXT NOT NULL,
    PRIMARY KEY (kind, key, since)
) WITHOUT ROWID;
CREATE UNIQUE INDEX records_now ON records (kind, key) WHERE until IS NULL;

CREATE TABLE tokens (
    hash BLOB PRIMARY KEY,
    purpose TEXT NOT NULL,
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    created REAL NOT NULL,
    expires REAL
) WITHOUT ROWID;
CREATE INDEX tokens_by_holder ON tokens (role, subject);

CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    revision INTEGER NOT NULL,
    phase TEXT NOT NULL,
    prefer TEXT NOT NULL,
    exchange INTEGER NOT NULL,
    draft INTEGER REFERENCES drafts,
    started REAL NOT NULL,
    finished REAL,
    status TEXT NOT NULL,
    detail TEXT NOT NULL DEFAULT '',
    stage TEXT NOT NULL DEFAULT '',
    done REAL NOT NULL DEFAULT 0,
    best INTEGER
);

CREATE TABLE releases (
    number INTEGER PRIMARY KEY,
    at REAL NOT NULL,
    revision INTEGER NOT NULL,
    phase TEXT NOT NULL,
    prefer TEXT NOT NULL,
    exchange INTEGER NOT NULL,
    version TEXT NOT NULL,
    restores INTEGER NOT NULL,
    summary TEXT NOT NULL,
    reasons TEXT NOT NULL,
    advice TEXT NOT NULL,
    prices BLOB NOT NULL
);
-- Erasing a lecturer takes them out of the advice.
CREATE TRIGGER releases_are_immutable
BEFORE UPDATE OF number, at, revision, phase, prefer, exchange, version, restores, summary, reasons, prices ON releases
BEGIN SELECT RAISE(ABORT, 'A release cannot be changed.'); END;

CREATE TABLE classes (
    id TEXT NOT NULL,
    course TEXT NOT NULL,
    timeslot TEXT NOT NULL,
    capacity INTEGER NOT NULL,
    university TEXT NOT NULL,
    lecturer TEXT NOT NULL,
    enrolled INTEGER NOT NULL,
    position TEXT NOT NULL,
    search TEXT NOT NULL,
    since INTEGER NOT NULL,
    until INTEGER,
    PRIMARY KEY (id, since)
) WITHOUT ROWID;
CREATE INDEX classes_by_course ON classes (course, position, id, until);
CREATE INDEX classes_by_lecturer ON classes (lecturer, until);

CREATE TABLE outcomes (
    student TEXT NOT NULL,
    course TEXT NOT NULL,
    class TEXT,
    reason TEXT,
    since INTEGER NOT NULL,
    until INTEGER,
    PRIMARY KEY (student, course, since),
    CHECK ((class IS NULL) <> (reason IS NULL))
) WITHOUT ROWID;
CREATE INDEX seats_by_class ON outcomes (class, until) WHERE class IS NOT NULL;
CREATE INDEX misses_by_course ON outcomes (course, student, reason, until) WHERE reason IS NOT NULL;

CREATE TABLE figures (name TEXT PRIMARY KEY, rows TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE reach (course TEXT PRIMARY KEY, students TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE drafts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    at REAL NOT NULL,
    release INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    purpose TEXT NOT NULL,
    phase TEXT NOT NULL,
    source INTEGER NOT NULL,
    status TEXT NOT NULL,
    outcome TEXT,
    changes BLOB,
    result BLOB
);
CREATE INDEX drafts_by_status ON drafts (status);
CREATE INDEX drafts_by_purpose ON drafts (purpose, release);

CREATE TABLE proposals (
    draft INTEGER PRIMARY KEY REFERENCES drafts,
    action TEXT NOT NULL,
    seats INTEGER NOT NULL,
    gain INTEGER NOT NULL,
    answer TEXT NOT NULL,
    class TEXT NOT NULL,
    course TEXT NOT NULL,
    timeslot TEXT NOT NULL,
    capacity INTEGER NOT NULL,
    university TEXT NOT NULL,
    lecturer TEXT NOT NULL
);

INSERT INTO settings VALUES ('id', json_quote(lower(hex(randomblob(16)))));

-- A new random stamp with each change to the timeslots or courses, so that a process can keep them in memory.
CREATE TABLE catalogue (stamp BLOB NOT NULL);
INSERT INTO catalogue VALUES (randomblob(16));
CREATE TRIGGER catalogue_grows AFTER INSERT ON records WHEN NEW.kind IN ('timeslots', 'courses')
BEGIN UPDATE catalogue SET stamp = randomblob(16); END;
CREATE TRIGGER catalogue_shrinks AFTER UPDATE ON records WHEN NEW.kind IN ('timeslots', 'courses')
BEGIN UPDATE catalogue SET stamp = randomblob(16); END;

-- How many records of each kind there are now. Counting half a million for each page would be slow.
CREATE TABLE tallies (kind TEXT PRIMARY KEY, count INTEGER NOT NULL) WITHOUT ROWID;
CREATE TRIGGER tally_up AFTER INSERT ON records WHEN NEW.until IS NULL
BEGIN INSERT INTO tallies VALUES (NEW.kind, 1) ON CONFLICT DO UPDATE SET count = count + 1; END;
CREATE TRIGGER tally_down AFTER UPDATE OF until ON records WHEN OLD.until IS NULL AND NEW.until IS NOT NULL
BEGIN UPDATE tallies SET count = count - 1 WHERE kind = NEW.kind; END;
