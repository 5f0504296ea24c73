-- Users without an email have a sort key past '~'. They come first from Z to A, and seldom have the
-- text that is searched for. This finds those who do without visiting every row.
CREATE INDEX users_without_email ON users USING gin (search gin_trgm_ops) WHERE email_key > '~';

-- A pair of characters is found by the trigrams that it makes with any ASCII character beside it.
-- These few users may have it beside another character.
CREATE INDEX users_mixed_scripts ON users (ordinal) WHERE search ~ '[a-z0-9][^ -~]|[^ -~][a-z0-9]';
