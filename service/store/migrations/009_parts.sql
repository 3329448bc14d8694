-- A student holds a class of each part of a course. `small` marks a class that runs under its course's minimum size.

ALTER TABLE classes ADD COLUMN option TEXT NOT NULL DEFAULT '';
ALTER TABLE classes ADD COLUMN part TEXT NOT NULL DEFAULT '';
ALTER TABLE classes ADD COLUMN parent TEXT NOT NULL DEFAULT '';
ALTER TABLE classes ADD COLUMN small INTEGER NOT NULL DEFAULT 0;

ALTER TABLE proposals ADD COLUMN option TEXT NOT NULL DEFAULT '';
ALTER TABLE proposals ADD COLUMN part TEXT NOT NULL DEFAULT '';
ALTER TABLE proposals ADD COLUMN parent TEXT NOT NULL DEFAULT '';

CREATE TABLE outcomes_by_part (
    student TEXT NOT NULL,
    course TEXT NOT NULL,
    part TEXT NOT NULL,
    class TEXT,
    reason TEXT,
    since INTEGER NOT NULL,
    until INTEGER,
    PRIMARY KEY (student, course, part, since),
    CHECK ((class IS NULL) <> (reason IS NULL))
) WITHOUT ROWID;
INSERT INTO outcomes_by_part SELECT student, course, '', class, reason, since, until FROM outcomes;
DROP TABLE outcomes;
ALTER TABLE outcomes_by_part RENAME TO outcomes;
CREATE INDEX seats_by_class ON outcomes (class, until) WHERE class IS NOT NULL;
CREATE INDEX misses_by_course ON outcomes (course, student, reason, until) WHERE reason IS NOT NULL;
