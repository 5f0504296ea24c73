-- Pasted lists of addresses, which are invited as fast as Clerk's hourly limit allows.
CREATE TABLE invitation_batches (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    owner_id TEXT NOT NULL,
    owner_email TEXT NOT NULL,
    reason TEXT NOT NULL,
    created_at INTEGER NOT NULL
) STRICT;

-- `state` is waiting, sent or unsent. `note` says why an address was not invited.
CREATE TABLE queued_invitations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    batch_id INTEGER NOT NULL,
    email TEXT NOT NULL,
    state TEXT NOT NULL,
    attempts INTEGER NOT NULL,
    note TEXT
) STRICT;
CREATE INDEX queued_invitations_by_batch ON queued_invitations (batch_id, id);

-- What a write was about to change, as JSON, for its outcome entry if recovery has to write that.
ALTER TABLE open_intents ADD COLUMN target_before TEXT;
