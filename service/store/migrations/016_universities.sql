-- A row of `records` names its university by `name`. `spellings`, `domains` and `merged_codes` are JSON lists.
-- `schema.py` then fills the table from the names that the records hold.

CREATE TABLE universities (
    name TEXT PRIMARY KEY,
    code TEXT NOT NULL UNIQUE,
    spellings TEXT NOT NULL,
    domains TEXT NOT NULL,
    zone TEXT NOT NULL,
    merged_codes TEXT NOT NULL
) WITHOUT ROWID;
