-- Times are Unix milliseconds. Booleans are 0 or 1.

CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

-- The live feed. AUTOINCREMENT, because a pruned id must never come back.
CREATE TABLE changes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    topic TEXT NOT NULL,
    user_id TEXT
) STRICT;

CREATE TABLE audit_log (
    seq INTEGER PRIMARY KEY,
    version INTEGER NOT NULL,
    time INTEGER NOT NULL,
    action TEXT NOT NULL,
    outcome TEXT NOT NULL,
    code TEXT,
    actor_id TEXT,
    actor_email TEXT,
    target_id TEXT,
    ip TEXT,
    user_agent TEXT,
    request_id TEXT,
    intent_seq INTEGER,
    payload_hash TEXT NOT NULL,
    prev_hash TEXT NOT NULL,
    hash TEXT NOT NULL
) STRICT;
-- The viewer lists by time, so that a range of days is a range of any of these.
CREATE INDEX audit_by_action ON audit_log (action, time);
CREATE INDEX audit_by_actor ON audit_log (actor_id, time);
CREATE INDEX audit_by_actor_email ON audit_log (actor_email, time);
CREATE INDEX audit_by_target ON audit_log (target_id, seq) WHERE target_id IS NOT NULL;
CREATE INDEX audit_by_outcome ON audit_log (outcome, time) WHERE outcome <> 'success';
CREATE INDEX audit_by_time ON audit_log (time);

-- Whatever identifies the target sits beside the chain, which holds only its salted hash.
CREATE TABLE audit_details (
    seq INTEGER PRIMARY KEY,
    salt TEXT NOT NULL,
    reason TEXT,
    details TEXT NOT NULL
) STRICT;

CREATE TRIGGER audit_log_no_update BEFORE UPDATE ON audit_log
BEGIN SELECT RAISE(ABORT, 'the audit log is append-only'); END;
CREATE TRIGGER audit_log_no_delete BEFORE DELETE ON audit_log
BEGIN SELECT RAISE(ABORT, 'the audit log is append-only'); END;
-- INSERT OR REPLACE deletes without firing the trigger above.
CREATE TRIGGER audit_log_no_replace BEFORE INSERT ON audit_log
WHEN EXISTS (SELECT 1 FROM audit_log WHERE seq = NEW.seq)
BEGIN SELECT RAISE(ABORT, 'the audit log is append-only'); END;
CREATE TRIGGER audit_details_no_update BEFORE UPDATE ON audit_details
BEGIN SELECT RAISE(ABORT, 'the audit log is append-only'); END;
CREATE TRIGGER audit_details_no_delete BEFORE DELETE ON audit_details
BEGIN SELECT RAISE(ABORT, 'the audit log is append-only'); END;
CREATE TRIGGER audit_details_no_replace BEFORE INSERT ON audit_details
WHEN EXISTS (SELECT 1 FROM audit_details WHERE seq = NEW.seq)
BEGIN SELECT RAISE(ABORT, 'the audit log is append-only'); END;

-- Clerk writes whose outcome is not in the log yet. One per target, so they cannot interleave.
CREATE TABLE open_intents (
    seq INTEGER PRIMARY KEY,
    target_id TEXT NOT NULL UNIQUE,
    effect TEXT NOT NULL,
    settle_after INTEGER NOT NULL
) STRICT;

-- `ordinal` is the sign-up time with 20 tie-breaking bits below it. As the rowid it makes the
-- table and the search index both run in sign-up order. Emails are not unique: they get reused.
CREATE TABLE users (
    ordinal INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    banned INTEGER NOT NULL,
    locked INTEGER NOT NULL,
    flagged INTEGER NOT NULL,
    unverified INTEGER NOT NULL,
    verified_domain TEXT,
    active_at INTEGER NOT NULL,
    observed_at_us INTEGER NOT NULL,
    name_key TEXT NOT NULL,
    email_key TEXT NOT NULL,
    search TEXT NOT NULL,
    profile TEXT NOT NULL
) STRICT;
CREATE INDEX users_by_name ON users (name_key, ordinal);
CREATE INDEX users_by_email ON users (email_key, ordinal);
CREATE INDEX users_by_activity ON users (active_at, ordinal);
-- These hold the text too, for searching among few users without visiting their rows.
CREATE INDEX users_banned ON users (ordinal, banned, search) WHERE banned = 1;
CREATE INDEX users_locked ON users (ordinal, locked, search) WHERE locked = 1;
CREATE INDEX users_flagged ON users (ordinal) WHERE flagged = 1;
CREATE INDEX users_unverified ON users (ordinal, unverified, search) WHERE unverified = 1;

-- The text is folded beforehand.
CREATE VIRTUAL TABLE users_search USING fts5 (
    search, content = 'users', content_rowid = 'ordinal',
    tokenize = 'trigram case_sensitive 1', columnsize = 0
);
CREATE VIRTUAL TABLE users_trigrams USING fts5vocab (users_search, instance);
CREATE TRIGGER users_search_insert AFTER INSERT ON users BEGIN
    INSERT INTO users_search (rowid, search) VALUES (NEW.ordinal, NEW.search);
END;
CREATE TRIGGER users_search_delete AFTER DELETE ON users BEGIN
    INSERT INTO users_search (users_search, rowid, search) VALUES ('delete', OLD.ordinal, OLD.search);
END;
CREATE TRIGGER users_search_update AFTER UPDATE ON users
WHEN OLD.search <> NEW.search OR OLD.ordinal <> NEW.ordinal BEGIN
    INSERT INTO users_search (users_search, rowid, search) VALUES ('delete', OLD.ordinal, OLD.search);
    INSERT INTO users_search (rowid, search) VALUES (NEW.ordinal, NEW.search);
END;

-- How many users there are in all, joined in each quarter of an hour, and were last active when.
CREATE TABLE user_counts (
    kind TEXT NOT NULL,
    time INTEGER NOT NULL,
    users INTEGER NOT NULL,
    PRIMARY KEY (kind, time)
) STRICT, WITHOUT ROWID;

-- Keeps a late webhook from bringing a deleted user back.
CREATE TABLE deleted_users (id TEXT PRIMARY KEY, observed_at_us INTEGER NOT NULL) STRICT;

-- Mirrored users that the running sweep has passed without meeting.
CREATE TABLE sweep_suspects (id TEXT PRIMARY KEY) STRICT;

-- Which fields changed, never their values.
CREATE TABLE user_updates (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    user_id TEXT NOT NULL,
    time INTEGER NOT NULL,
    fields TEXT NOT NULL
) STRICT;
CREATE INDEX user_updates_by_user ON user_updates (user_id, id);

CREATE TABLE notes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    user_id TEXT NOT NULL,
    author_id TEXT NOT NULL,
    author_email TEXT NOT NULL,
    time INTEGER NOT NULL,
    text TEXT NOT NULL
) STRICT;
CREATE INDEX notes_by_user ON notes (user_id, id);

CREATE TABLE tags (user_id TEXT NOT NULL, tag TEXT NOT NULL, PRIMARY KEY (user_id, tag)) STRICT;
CREATE INDEX tags_by_tag ON tags (tag, user_id);

CREATE TABLE custom_data (user_id TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;

CREATE TABLE preferences (user_id TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;
