-- Hashes of the addresses that users have given up, so that the audit filters still find them.
CREATE TABLE former_emails (
    address_hash BIGINT NOT NULL,
    user_id TEXT NOT NULL,
    PRIMARY KEY (address_hash, user_id)
);
CREATE INDEX former_emails_by_user ON former_emails (user_id);

-- Text is folded further, and more identifiers are indexed. The server does that in the background.
INSERT INTO state (name, value)
SELECT 'search_outdated', '{"users_from":0,"entries_from":0}'
WHERE EXISTS (SELECT 1 FROM users) OR EXISTS (SELECT 1 FROM audit_texts);
