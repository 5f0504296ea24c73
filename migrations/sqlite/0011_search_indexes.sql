-- Users without an email have a sort key past '~'. They come first from Z to A, and seldom have the
-- text that is searched for. This finds those who do without visiting every row.
CREATE INDEX users_without_email ON users (email_key, ordinal, search) WHERE email_key > '~';
