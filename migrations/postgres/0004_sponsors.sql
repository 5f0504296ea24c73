-- The staff on whose word a request, a bulk action or a scheduled deletion stands.
CREATE TABLE sponsors (
    work TEXT NOT NULL,
    user_id TEXT NOT NULL,
    role TEXT,
    lapsed BIGINT NOT NULL,
    PRIMARY KEY (work, user_id)
);
CREATE INDEX sponsors_by_user ON sponsors (user_id);

-- What a request was about when it was made, as JSON: a member's role, or an export's rows.
ALTER TABLE requests ADD COLUMN basis TEXT;

-- The users of an export that was asked for, in order, as JSON arrays of ids.
CREATE TABLE export_snapshots (
    snapshot BIGINT NOT NULL,
    place BIGINT NOT NULL,
    user_ids TEXT NOT NULL,
    kept_until BIGINT NOT NULL,
    PRIMARY KEY (snapshot, place)
);

ALTER TABLE bulk_runs ADD COLUMN stopped_because TEXT;

-- Work that is queued already gets its sponsors from the rows and entries that name them.
CREATE TEMPORARY TABLE approvers AS
SELECT r.id, r.state, r.effect, (
    SELECT a.actor_id FROM audit_log a
    WHERE a.action = 'approve_request' AND a.outcome = 'success'
    AND a.actor_email = r.decider_email AND a.time >= r.created_at ORDER BY a.time LIMIT 1
) AS user_id
FROM requests r WHERE r.state IN ('approved', 'done');

CREATE TEMPORARY TABLE schedulers AS
SELECT j.subject, a.actor_id, a.request_id FROM jobs j JOIN audit_log a ON a.seq = (
    SELECT MAX(seq) FROM audit_log
    WHERE target_id = j.subject AND action || '' = 'schedule_deletion' AND outcome = 'success'
) WHERE j.kind = 'delete' AND a.actor_email IS NOT NULL;

INSERT INTO sponsors (work, user_id, role, lapsed)
SELECT work, user_id, MIN(role), 0 FROM (
    SELECT 'request-' || id AS work, requester_id AS user_id,
        CASE WHEN effect LIKE '{"bulk_ban"%' THEN 'support' ELSE 'admin' END AS role
    FROM requests WHERE state IN ('pending', 'approved')
    UNION ALL SELECT 'request-' || id, user_id, 'admin' FROM approvers WHERE state = 'approved'
    UNION ALL SELECT 'bulk-' || id, owner_id, 'support' FROM bulk_runs WHERE state = 'running'
    UNION ALL SELECT 'bulk-' || b.id, p.user_id, 'admin'
    FROM bulk_runs b JOIN approvers p ON p.effect LIKE '%"run":' || b.id || ',%'
    WHERE b.state = 'running'
    UNION ALL SELECT 'delete-' || subject, actor_id, 'admin' FROM schedulers
    UNION ALL SELECT 'delete-' || s.subject, p.user_id, 'admin'
    FROM schedulers s JOIN approvers p ON s.request_id = 'request-' || p.id
) AS found WHERE user_id IS NOT NULL GROUP BY work, user_id;

DROP TABLE approvers;
DROP TABLE schedulers;

-- A grant that failed left its role behind, which a flag set at Clerk would then have given.
UPDATE staff_terms SET role = 'viewer'
WHERE NOT EXISTS (SELECT 1 FROM users WHERE id = staff_terms.user_id AND flagged = 1) AND (
    SELECT outcome FROM audit_log
    WHERE target_id = staff_terms.user_id AND action || '' = 'grant_staff_access'
    AND outcome || '' IN ('success', 'failure') ORDER BY seq DESC LIMIT 1
) = 'failure';
