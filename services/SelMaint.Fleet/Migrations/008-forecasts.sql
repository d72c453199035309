-- A forecast as a list shows it, and its figures once it is done.
CREATE TABLE fleet_forecasts (
    id           {{key}} PRIMARY KEY,
    status       {{key}} NOT NULL,
    requested_at bigint NOT NULL,
    forecast     text NOT NULL,
    result       text
);
