-- What someone was last told is their part of release `told_release`: the last one before that mail went.
ALTER TABLE contacts ADD COLUMN told_release INTEGER NOT NULL DEFAULT 0;
UPDATE contacts SET told_release = (SELECT coalesce(max(number), 0) FROM releases WHERE at <= told_at) WHERE told <> '';

-- A programme that has been mailing provisional results goes on doing so.
INSERT OR IGNORE INTO settings SELECT 'mails_provisional', 'true' FROM contacts WHERE told <> '' LIMIT 1;

-- What a coordinator wrote. `form` tells a form that is sent twice. `address` is for someone who has no entry any more.
CREATE TABLE messages (
    id INTEGER PRIMARY KEY,
    form TEXT UNIQUE,
    title TEXT NOT NULL,
    text TEXT NOT NULL,
    address TEXT NOT NULL
);

-- One person may now be owed several messages.
ALTER TABLE outbox RENAME TO old_outbox;
CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    due REAL,
    tries INTEGER NOT NULL DEFAULT 0,
    error TEXT NOT NULL DEFAULT '',
    doubt INTEGER NOT NULL DEFAULT 0,
    message INTEGER NOT NULL DEFAULT 0,
    UNIQUE (role, subject, kind, message)
);
INSERT INTO outbox SELECT id, kind, role, subject, due, tries, error, doubt, 0 FROM old_outbox;
DROP TABLE old_outbox;
CREATE INDEX outbox_by_due ON outbox (kind, due);
CREATE INDEX outbox_by_message ON outbox (message) WHERE message <> 0;

-- A message's words are kept no longer than its last letter.
CREATE TRIGGER message_is_over AFTER DELETE ON outbox
WHEN OLD.message <> 0 AND NOT EXISTS (SELECT 1 FROM outbox WHERE message = OLD.message AND message <> 0)
BEGIN UPDATE messages SET title = '', text = '', address = '' WHERE id = OLD.message; END;

-- A result for someone who cannot be reached is held: it is not due, and has no error. It is looked at again when
-- their entry changes or their address is proven.
CREATE TRIGGER held_until_changed AFTER INSERT ON records WHEN NEW.kind IN ('students', 'lecturers')
BEGIN
    UPDATE outbox SET due = 0 WHERE role = iif(NEW.kind = 'students', 'student', 'lecturer') AND subject = NEW.key
    AND due IS NULL AND error = '';
END;
CREATE TRIGGER held_until_proven AFTER UPDATE OF unproven ON contacts
BEGIN UPDATE outbox SET due = 0 WHERE role = NEW.role AND subject = NEW.subject AND due IS NULL AND error = ''; END;
