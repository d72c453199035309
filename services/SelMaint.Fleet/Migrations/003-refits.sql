-- A refit as the API shows it, and the design that it proposes.
CREATE TABLE fleet_refits (
    id           {{key}} PRIMARY KEY,
    design       {{key}} NOT NULL,
    type         {{key}} NOT NULL,
    status       {{key}} NOT NULL,
    requested_at bigint NOT NULL,
    refit        text NOT NULL,
    proposal     text
);

CREATE INDEX fleet_refits_by_time ON fleet_refits (requested_at, id);
CREATE INDEX fleet_refits_by_status ON fleet_refits (status, requested_at, id);
