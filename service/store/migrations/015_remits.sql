-- A coordinator or API token that has a remit is one university's. Any other is the programme's, as all were before.
-- `log` is the events as History lists them: a scope narrows it, while `events` stays whole.

CREATE TABLE remits (role TEXT NOT NULL, subject TEXT NOT NULL, university TEXT NOT NULL, PRIMARY KEY (role, subject)) WITHOUT ROWID;

ALTER TABLE uploads ADD COLUMN university TEXT NOT NULL DEFAULT '';

CREATE VIEW log AS SELECT * FROM events;
