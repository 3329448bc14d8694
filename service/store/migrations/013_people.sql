-- Today's students and lecturers, one narrow row each, so that a list need not parse every record. Triggers keep it.
-- `answer` is 'given' if they name a course, 'withdrawn' if they cleared their courses themselves, or else 'none'.

CREATE TABLE people (
    role TEXT NOT NULL,
    key TEXT NOT NULL,
    kind TEXT NOT NULL,
    since INTEGER NOT NULL,
    name TEXT NOT NULL COLLATE NOCASE,
    university TEXT NOT NULL COLLATE NOCASE,
    answer TEXT NOT NULL,
    search TEXT NOT NULL,
    PRIMARY KEY (role, key)
) WITHOUT ROWID;
CREATE INDEX people_in_name_order ON people (role, name);
CREATE INDEX people_in_university_order ON people (role, university, name);
CREATE INDEX contacts_unproven ON contacts (role, subject, unproven) WHERE unproven <> '';

-- A stand-in is nobody.
CREATE VIEW people_of_records AS
SELECT iif(kind = 'students', 'student', 'lecturer') AS role, key, kind, since,
    coalesce(nullif(json_extract(data, '$.name'), ''), key), json_extract(data, '$.university'),
    CASE WHEN json_array_length(data, '$.courses') THEN 'given'
         WHEN (SELECT action FROM records AS earlier JOIN events ON revision = earlier.until
               WHERE earlier.kind = own.kind AND earlier.key = own.key AND json_array_length(earlier.data, '$.courses')
               ORDER BY earlier.since DESC LIMIT 1) = 'withdraw' THEN 'withdrawn'
         ELSE 'none' END,
    search
FROM records AS own
WHERE until IS NULL AND kind IN ('students', 'lecturers', 'waiting')
    AND NOT (kind = 'lecturers' AND key GLOB 'TBA-*' AND json_extract(data, '$.name') = ''
             AND json_extract(data, '$.email') = '' AND json_array_length(data, '$.courses') = 0);

REPLACE INTO people SELECT * FROM people_of_records;

CREATE TRIGGER people_come AFTER INSERT ON records WHEN NEW.kind IN ('students', 'lecturers', 'waiting')
BEGIN REPLACE INTO people SELECT * FROM people_of_records WHERE kind = NEW.kind AND key = NEW.key AND since = NEW.since; END;
CREATE TRIGGER people_go AFTER UPDATE OF until ON records
WHEN OLD.until IS NULL AND NEW.until IS NOT NULL AND NEW.kind IN ('students', 'lecturers', 'waiting')
BEGIN DELETE FROM people WHERE role = iif(NEW.kind = 'students', 'student', 'lecturer') AND key = NEW.key AND kind = NEW.kind; END;

-- What a lecturer reads at their private link once their offer has been declined.
CREATE TABLE declines (role TEXT NOT NULL, subject TEXT NOT NULL, reason TEXT NOT NULL, PRIMARY KEY (role, subject)) WITHOUT ROWID;
