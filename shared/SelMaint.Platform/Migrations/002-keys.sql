-- API keys. A revoked key keeps its row: its name stays its own, and a server that has had a key never serves without one again.
CREATE TABLE platform_keys (
    name       {{key}} PRIMARY KEY,
    hash       {{key}} NOT NULL UNIQUE,
    scopes     text NOT NULL,
    created_at bigint NOT NULL,
    revoked_at bigint
);
