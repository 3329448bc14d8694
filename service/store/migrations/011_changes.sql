-- The rows that one change wrote are found by its revisions. A vacancy is a class that runs with a stand-in because
-- `lecturer` no longer can take it.

CREATE INDEX records_by_start ON records (since);
CREATE INDEX records_by_end ON records (until) WHERE until IS NOT NULL;
CREATE INDEX events_of_undoing ON events (key) WHERE action = 'undo';
CREATE INDEX events_of_phases ON events (revision) WHERE action = 'move';

CREATE TABLE vacancies (class TEXT PRIMARY KEY, lecturer TEXT NOT NULL) WITHOUT ROWID;
