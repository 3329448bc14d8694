-- One row, while the mail server takes no mail at all.
CREATE TABLE mail_pause (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    cause TEXT NOT NULL,
    answer TEXT NOT NULL,
    since REAL NOT NULL,
    until REAL NOT NULL,
    tries INTEGER NOT NULL
);

ALTER TABLE outbox ADD COLUMN doubt INTEGER NOT NULL DEFAULT 0;
