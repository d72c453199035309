-- Any process may add to these, whichever holds the feed.
ALTER TABLE ingest_feeds ADD COLUMN discarded bigint NOT NULL DEFAULT 0;
ALTER TABLE ingest_feeds ADD COLUMN bad_quality bigint NOT NULL DEFAULT 0;
ALTER TABLE ingest_feeds ADD COLUMN posted_at bigint;
ALTER TABLE ingest_feeds ADD COLUMN gaps text;

-- Release 1.0 stored its default, to pause, as if it had been chosen. Only a queue loses nothing by a pause.
UPDATE ingest_feeds SET settings = replace(settings, '"whenFull":"pause"', '"whenFull":"discard"')
WHERE settings NOT LIKE '{"kind":"rabbitmq"%';

-- The same for messages that share a source and a cause, whatever values the cause quotes.
ALTER TABLE ingest_unreadable ADD COLUMN cause_id {{key}} NOT NULL DEFAULT '';
UPDATE ingest_unreadable SET cause_id = substr(source, 1, 200);
CREATE INDEX ingest_unreadable_by_cause ON ingest_unreadable (feed, cause_id, received_at, size);

-- Unreadable messages that were counted and not kept.
CREATE TABLE ingest_discards (
    feed     {{key}} NOT NULL,
    cause_id {{key}} NOT NULL,
    source   text NOT NULL,
    cause    text NOT NULL,
    count    bigint NOT NULL,
    last_at  bigint NOT NULL,
    PRIMARY KEY (feed, cause_id)
);

-- The first unit that each meter or sensor stated, where its design names none.
CREATE TABLE ingest_units (
    asset     {{key}} NOT NULL,
    component {{key}} NOT NULL,
    sensor    {{key}} NOT NULL,
    unit      text NOT NULL,
    PRIMARY KEY (asset, component, sensor)
);

-- The serial numbers and the like that a telematics service has given for each of its ids.
CREATE TABLE ingest_machines (
    machine {{key}} NOT NULL,
    feed    {{key}} NOT NULL,
    field   {{key}} NOT NULL,
    value   {{key}} NOT NULL,
    PRIMARY KEY (machine, feed, field, value)
);
