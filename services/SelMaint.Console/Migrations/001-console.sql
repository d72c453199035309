-- Who is signed in. The id is a hash of the cookie and the credential is encrypted with it, so this table alone gives nothing away.
CREATE TABLE console_sessions (
    id         {{key}} PRIMARY KEY,
    used_at    bigint NOT NULL,
    credential {{bytes}} NOT NULL
);

-- The keys that protect a page's state on its way through the browser. All copies of the console share them.
CREATE TABLE console_page_keys (
    name {{key}} PRIMARY KEY,
    xml  text NOT NULL
);
