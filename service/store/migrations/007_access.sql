-- A row's `search` begins with its id, case-folded.
CREATE INDEX records_by_folded_id ON records (kind, substr(search, 1, length(key))) WHERE until IS NULL;

CREATE INDEX tokens_by_age ON tokens (expires) WHERE expires IS NOT NULL;

-- Earlier versions could leave copies of an erased person in the file's unused space.
INSERT INTO settings SELECT 'remains', '"file"' FROM events WHERE action = 'erase' LIMIT 1;
