-- A message waits here, once for each of its queues, from the commit that published it to the commit that handled it.
-- Exactly one of due_at (to be sent), sent_at (with the broker) and parked_at (given up on) is set.
CREATE TABLE platform_messages (
    id           {{key}} PRIMARY KEY,
    queue        {{key}} NOT NULL,
    type         text NOT NULL,
    created_at   bigint NOT NULL,
    weight       bigint NOT NULL,
    attempts     bigint NOT NULL DEFAULT 0,
    due_at       bigint,
    sent_at      bigint,
    parked_at    bigint,
    error        text,
    trace_parent text,
    body         {{bytes}} NOT NULL
);

CREATE INDEX platform_messages_due ON platform_messages (due_at) WHERE due_at IS NOT NULL;

-- Rows live for milliseconds: compressing them is wasted, and their remains must be cleared often.
{{postgresOnly}} ALTER TABLE platform_messages ALTER body SET STORAGE EXTERNAL;
{{postgresOnly}} ALTER TABLE platform_messages SET (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000);

-- The processes of a cluster, so that any of them can pass a request to the one that serves it.
CREATE TABLE platform_instances (
    url     {{key}} PRIMARY KEY,
    roles   text NOT NULL,
    seen_at bigint NOT NULL
);
