-- Sessions that were signed out here. Their tokens are refused, whatever Clerk has done so far.
-- `state` is `open` until the intent has its outcome, then `failed` or `ended`.
CREATE TABLE sign_outs (
    session_id TEXT PRIMARY KEY,
    intent_seq BIGINT NOT NULL,
    state TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    retry_at BIGINT NOT NULL
);
