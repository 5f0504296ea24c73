-- A note that is struck out keeps its text. These three are null until then, and set together.
ALTER TABLE notes ADD COLUMN struck_at INTEGER;
ALTER TABLE notes ADD COLUMN struck_by_email TEXT;
ALTER TABLE notes ADD COLUMN strike_reason TEXT;
