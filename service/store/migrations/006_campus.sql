-- A campus timetable is solved as a draft. It is published from event `since` until event `until`.
CREATE TABLE timetables (
    id INTEGER PRIMARY KEY REFERENCES drafts,
    name TEXT NOT NULL,
    notices TEXT NOT NULL,
    since INTEGER,
    until INTEGER,
    busy BLOB,
    plan BLOB,
    archive BLOB,
    source BLOB
);
