-- Whether what a student asked for counts. A row holds from event `since` until event `until`, as those of `records` do.
-- While home approval is on, each requested course has one: 'waiting', 'approved' or 'refused'. A row with no course is
-- for the whole entry, and is 'unproven'. What has no row counts.

CREATE TABLE admissions (
    student TEXT NOT NULL,
    course TEXT NOT NULL,
    since INTEGER NOT NULL,
    until INTEGER,
    state TEXT NOT NULL,
    reason TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (student, course, since)
) WITHOUT ROWID;
CREATE INDEX admissions_now ON admissions (state, student, course, until) WHERE until IS NULL;
CREATE INDEX admissions_by_start ON admissions (since);
CREATE INDEX admissions_by_end ON admissions (until) WHERE until IS NOT NULL;

-- The rows follow the request, whoever writes it. A course that a student adds waits, and one that anyone else adds is
-- approved. A row ends with its course; when the id becomes a new entry's; when the student names another university;
-- and, if it is the entry's, when someone with authority gives another address.
CREATE TRIGGER admissions_follow AFTER INSERT ON records
WHEN NEW.kind = 'students' AND (EXISTS (SELECT 1 FROM settings WHERE name = 'home_approval' AND value = 'true')
                                OR EXISTS (SELECT 1 FROM admissions WHERE student = NEW.key))
BEGIN
    UPDATE admissions SET until = NEW.since WHERE student = NEW.key AND until IS NULL AND (
        SELECT CASE
            WHEN course <> '' AND course NOT IN (SELECT value FROM json_each(NEW.data, '$.courses')) THEN 1
            WHEN old.key IS NULL THEN action <> 'undo' AND admissions.since < NEW.since
            WHEN actor GLOB 'student:*' THEN course <> '' AND
                lower(json_extract(old.data, '$.university')) NOT IN ('', lower(json_extract(NEW.data, '$.university')))
            ELSE course = '' AND lower(json_extract(old.data, '$.email')) <> lower(json_extract(NEW.data, '$.email'))
        END
        FROM events LEFT JOIN records AS old ON old.kind = 'students' AND old.key = NEW.key AND old.until = NEW.since
        WHERE revision = NEW.since
    );
    REPLACE INTO admissions (student, course, since, state)
    SELECT NEW.key, asked.value, NEW.since, iif(actor GLOB 'student:*', 'waiting', 'approved')
    FROM settings, events, json_each(NEW.data, '$.courses') AS asked
    WHERE name = 'home_approval' AND settings.value = 'true' AND revision = NEW.since
    AND NOT EXISTS (SELECT 1 FROM admissions WHERE student = NEW.key AND course = asked.value AND until IS NULL);
END;

-- Recent entries that are not proven yet. `mailbox` and `browser` are hashes.
CREATE TABLE newcomers (
    id INTEGER PRIMARY KEY,
    at REAL NOT NULL,
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    mailbox INTEGER NOT NULL,
    browser INTEGER
);
CREATE INDEX newcomers_by_mailbox ON newcomers (mailbox);
CREATE INDEX newcomers_by_browser ON newcomers (browser);

-- A programme that is already in use stays open to anyone.
INSERT INTO settings SELECT 'usual_registration', '"anyone"'
WHERE EXISTS (SELECT 1 FROM events) OR EXISTS (SELECT 1 FROM settings WHERE name = 'url');
