-- No row, or no role in it, means the default role. `expires_at` ends access whatever Clerk says.
CREATE TABLE staff_terms (user_id TEXT PRIMARY KEY, role TEXT, expires_at INTEGER) STRICT;

-- Everything that has to happen later. `run_at` moves on with each failed attempt.
CREATE TABLE jobs (
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    run_at INTEGER NOT NULL,
    attempts INTEGER NOT NULL,
    payload TEXT NOT NULL,
    PRIMARY KEY (kind, subject)
) STRICT;
CREATE INDEX jobs_by_time ON jobs (run_at);

-- What changes here once the write at Clerk has taken effect.
ALTER TABLE open_intents ADD COLUMN sequel TEXT;

-- Actions that need a second person.
CREATE TABLE requests (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    state TEXT NOT NULL,
    effect TEXT NOT NULL,
    target_id TEXT,
    reason TEXT NOT NULL,
    requester_id TEXT NOT NULL,
    requester_email TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    expires_at INTEGER NOT NULL,
    decider_email TEXT,
    note TEXT
) STRICT;
CREATE INDEX requests_by_state ON requests (state);

CREATE TABLE bulk_runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    state TEXT NOT NULL,
    action TEXT NOT NULL,
    tag TEXT,
    reason TEXT,
    owner_id TEXT NOT NULL,
    owner_email TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    started_at INTEGER
) STRICT;

-- `given` is what a list said, where that names no single user.
CREATE TABLE bulk_items (
    run_id INTEGER NOT NULL,
    place INTEGER NOT NULL,
    state TEXT NOT NULL,
    user_id TEXT,
    given TEXT,
    note TEXT,
    attempts INTEGER NOT NULL,
    PRIMARY KEY (run_id, place)
) STRICT;
CREATE INDEX bulk_items_by_state ON bulk_items (run_id, state, place);

CREATE TABLE saved_views (
    id TEXT PRIMARY KEY,
    owner_id TEXT NOT NULL,
    shared INTEGER NOT NULL,
    json TEXT NOT NULL
) STRICT;

-- For the viewer's "hide reads".
CREATE INDEX audit_without_reads ON audit_log (time, seq)
    WHERE substr(action, 1, 5) NOT IN ('view_', 'list_', 'sign_');

-- The entries whose details an operator has erased. Only those may leave `audit_details`.
CREATE TABLE audit_erasures (seq INTEGER PRIMARY KEY) STRICT;
DROP TRIGGER audit_details_no_delete;
CREATE TRIGGER audit_details_no_delete BEFORE DELETE ON audit_details
WHEN NOT EXISTS (SELECT 1 FROM audit_erasures WHERE seq = OLD.seq)
BEGIN SELECT RAISE(ABORT, 'the audit log is append-only'); END;

-- Each entry's reason and details, folded for the viewer's search. It is filled in the background.
CREATE TABLE audit_texts (seq INTEGER PRIMARY KEY, search TEXT NOT NULL) STRICT;
CREATE VIRTUAL TABLE audit_search USING fts5 (
    search, content = 'audit_texts', content_rowid = 'seq',
    tokenize = 'trigram case_sensitive 1', columnsize = 0
);
INSERT INTO audit_search (audit_search, rank) VALUES ('secure-delete', 1);
CREATE TRIGGER audit_search_insert AFTER INSERT ON audit_texts BEGIN
    INSERT INTO audit_search (rowid, search) VALUES (NEW.seq, NEW.search);
END;
CREATE TRIGGER audit_search_delete AFTER DELETE ON audit_texts BEGIN
    INSERT INTO audit_search (audit_search, rowid, search) VALUES ('delete', OLD.seq, OLD.search);
END;
