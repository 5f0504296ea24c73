-- Hashes of exact facts about each user. The server fills them in from the ordinal noted below.
CREATE TABLE user_facets (
    facet BIGINT NOT NULL,
    ordinal BIGINT NOT NULL,
    PRIMARY KEY (facet, ordinal)
);
ALTER TABLE user_facets ALTER COLUMN facet SET STATISTICS 1000;
INSERT INTO state (name, value)
SELECT 'facets_unfilled', '{"from":0}' WHERE EXISTS (SELECT 1 FROM users);

-- Every list offers the most used tags, so they must not need counting.
CREATE TABLE tag_counts (tag TEXT COLLATE "C" PRIMARY KEY, users BIGINT NOT NULL);
INSERT INTO tag_counts (tag, users) SELECT tag, COUNT(*) FROM tags GROUP BY tag;
CREATE FUNCTION count_tag() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'INSERT' THEN
        INSERT INTO tag_counts (tag, users) VALUES (NEW.tag, 1)
        ON CONFLICT (tag) DO UPDATE SET users = tag_counts.users + 1;
    ELSE
        UPDATE tag_counts SET users = users - 1 WHERE tag = OLD.tag;
        DELETE FROM tag_counts WHERE tag = OLD.tag AND users = 0;
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER tags_counted AFTER INSERT OR DELETE ON tags
FOR EACH ROW EXECUTE FUNCTION count_tag();

-- Trigrams cannot find one or two characters. This finds them when one is out of the ordinary.
CREATE FUNCTION odd_characters(text) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN string_to_array(regexp_replace($1 COLLATE "C", '[a-z0-9 @._]+', '', 'g'), NULL);
CREATE INDEX users_odd_characters ON users USING gin (odd_characters(search));

-- The trailing columns let a second filter be tested without visiting the entry.
DROP INDEX audit_by_action;
CREATE INDEX audit_by_action ON audit_log (action, time, seq, actor_email);
DROP INDEX audit_by_outcome;
CREATE INDEX audit_by_outcome ON audit_log (outcome, time, seq, action, actor_email)
WHERE outcome <> 'success';

ANALYZE users;
