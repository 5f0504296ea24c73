-- Which entries showed a user in a list, by a hash of the user's id. Filled in the background.
CREATE TABLE audit_seen (
    user_hash INTEGER NOT NULL,
    seq INTEGER NOT NULL,
    PRIMARY KEY (user_hash, seq)
) STRICT, WITHOUT ROWID;

-- Earlier entries do not say whom they showed, and raise no alerts.
INSERT INTO state (name, value)
SELECT 'audit_seen', '{"indexed":' || seq || ',"complete_after":' || time || '}'
FROM audit_log ORDER BY seq DESC LIMIT 1;
INSERT INTO state (name, value)
SELECT 'alerts_watched', '{"seq":' || seq || '}' FROM audit_log ORDER BY seq DESC LIMIT 1;

-- The users whom a staff member with a masked role may see unmasked for now.
CREATE TABLE reveals (
    staff_id TEXT NOT NULL,
    user_id TEXT NOT NULL,
    ends_at INTEGER NOT NULL,
    PRIMARY KEY (staff_id, user_id)
) STRICT;

-- `cause` keeps one event from raising two alerts. `send_at` is null once there is nothing to send.
CREATE TABLE alerts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    cause TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    time INTEGER NOT NULL,
    actor_id TEXT,
    target_id TEXT,
    seq INTEGER,
    send_at INTEGER,
    attempts INTEGER NOT NULL,
    last_error TEXT
) STRICT;
CREATE INDEX alerts_to_send ON alerts (send_at) WHERE send_at IS NOT NULL;

-- The newest alert that each admin has marked as read.
CREATE TABLE alert_readers (
    user_id TEXT PRIMARY KEY,
    last_id INTEGER NOT NULL
) STRICT;

-- The decisions of the access review that is under way. `terms` is the access that was kept.
CREATE TABLE kept_access (
    user_id TEXT PRIMARY KEY,
    terms TEXT NOT NULL,
    decider_id TEXT NOT NULL,
    decider_email TEXT NOT NULL,
    reason TEXT,
    time INTEGER NOT NULL
) STRICT;
