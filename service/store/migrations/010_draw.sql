-- A run keeps the policy and seed that it began with, and a draft the policy that it tries out, if any. A release has
-- both in its summary. Its proof is packed, and NULL if an earlier version made it. Erasing a person renames them there.

ALTER TABLE runs ADD COLUMN policy TEXT NOT NULL DEFAULT 'most';
ALTER TABLE runs ADD COLUMN seed INTEGER NOT NULL DEFAULT 0;
ALTER TABLE drafts ADD COLUMN policy TEXT NOT NULL DEFAULT '';
ALTER TABLE releases ADD COLUMN proof BLOB;
