-- A feed is read by its holder, until held_until. The holder alone writes state, which describes the settings of state_version.
CREATE TABLE ingest_feeds (
    id            {{key}} PRIMARY KEY,
    version       bigint NOT NULL,
    settings      text NOT NULL,
    secrets       text,
    updated_by    text NOT NULL,
    holder        text,
    held_until    bigint NOT NULL DEFAULT 0,
    state         text NOT NULL,
    state_version bigint NOT NULL DEFAULT 0,
    subscribed    text
);

CREATE TABLE ingest_unreadable (
    feed        {{key}} NOT NULL,
    id          {{key}} NOT NULL,
    received_at bigint NOT NULL,
    source      text NOT NULL,
    retained    bigint NOT NULL,
    cause       text NOT NULL,
    size        bigint NOT NULL,
    payload     {{bytes}} NOT NULL,
    PRIMARY KEY (feed, id)
);

CREATE INDEX ingest_unreadable_in_order ON ingest_unreadable (feed, received_at, id, size);

-- When an MQTT message that has no time of its own first came, so that its redelivery gets the same time.
CREATE TABLE ingest_arrivals (
    feed       {{key}} NOT NULL,
    packet     bigint NOT NULL,
    digest     text NOT NULL,
    arrived_at bigint NOT NULL,
    PRIMARY KEY (feed, packet)
);
