-- Each asset's risk as last assessed, so that a fleet can be ranked without waking every asset. It can be rebuilt at any time.
CREATE TABLE fleet_risks (
    asset         {{key}} PRIMARY KEY,
    asset_version bigint NOT NULL,
    assessed_at   bigint NOT NULL,
    place         bigint NOT NULL,
    below_target  bigint NOT NULL,
    search_text   text NOT NULL,
    assessment    text NOT NULL
);
