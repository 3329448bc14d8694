-- What needs attention is found without reading every event or person.

CREATE INDEX events_of_attention ON events (action, revision) WHERE action IN ('agree', 'alert', 'dismiss', 'tell_apart');
CREATE INDEX people_by_name ON records
    (lower(nullif(json_extract(data, '$.name'), '') || ';' || json_extract(data, '$.university')))
    WHERE until IS NULL AND kind IN ('students', 'lecturers', 'waiting');
CREATE INDEX people_by_bare_id ON records (ltrim(lower(key), '0'))
    WHERE until IS NULL AND kind IN ('students', 'lecturers', 'waiting');
