-- Hashes of exact facts about each user. The server fills them in from the ordinal noted below.
CREATE TABLE user_facets (
    facet INTEGER NOT NULL,
    ordinal INTEGER NOT NULL,
    PRIMARY KEY (facet, ordinal)
) STRICT, WITHOUT ROWID;
INSERT INTO state (name, value)
SELECT 'facets_unfilled', '{"from":0}' WHERE EXISTS (SELECT 1 FROM users);

-- Every list offers the most used tags, so they must not need counting.
CREATE TABLE tag_counts (tag TEXT PRIMARY KEY, users INTEGER NOT NULL) STRICT;
INSERT INTO tag_counts (tag, users) SELECT tag, COUNT(*) FROM tags GROUP BY tag;
CREATE TRIGGER tags_counted AFTER INSERT ON tags BEGIN
    INSERT INTO tag_counts (tag, users) VALUES (NEW.tag, 1)
    ON CONFLICT (tag) DO UPDATE SET users = users + 1;
END;
CREATE TRIGGER tags_uncounted AFTER DELETE ON tags BEGIN
    UPDATE tag_counts SET users = users - 1 WHERE tag = OLD.tag;
    DELETE FROM tag_counts WHERE tag = OLD.tag AND users = 0;
END;

-- The trailing columns let a second filter be tested without visiting the entry.
DROP INDEX audit_by_action;
CREATE INDEX audit_by_action ON audit_log (action, time, seq, actor_email);
DROP INDEX audit_by_outcome;
CREATE INDEX audit_by_outcome ON audit_log (outcome, time, seq, action, actor_email)
WHERE outcome <> 'success';
