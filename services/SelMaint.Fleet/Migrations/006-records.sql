-- `since` repeats the registration's. `loose_id` is the id in upper case and without spaces, for finding near matches.
ALTER TABLE fleet_assets ADD COLUMN since bigint;
ALTER TABLE fleet_assets ADD COLUMN retired_at bigint;
ALTER TABLE fleet_assets ADD COLUMN loose_id {{key}};

CREATE INDEX fleet_assets_by_loose_id ON fleet_assets (loose_id);

-- What time has done to the asset, as JSON, and when it will next do something. Until then the asset costs nothing.
ALTER TABLE fleet_assets ADD COLUMN schedule text;
ALTER TABLE fleet_assets ADD COLUMN wake_at bigint;

CREATE INDEX fleet_assets_by_wake ON fleet_assets (wake_at, id) WHERE wake_at IS NOT NULL;

-- Registrations that were taken back.
CREATE TABLE fleet_removals (
    asset        {{key}} NOT NULL,
    version      bigint NOT NULL,
    removed_by   text NOT NULL,
    registration text NOT NULL,
    PRIMARY KEY (asset, version)
);

CREATE TABLE fleet_archived_designs (
    design      {{key}} PRIMARY KEY,
    archived_at bigint NOT NULL,
    archived_by text NOT NULL
);

-- The serial number of the part that came off at the cycle's end.
ALTER TABLE fleet_cycles ADD COLUMN removed_serial {{key}};

CREATE INDEX fleet_cycles_by_serial ON fleet_cycles (removed_serial, ended_at) WHERE removed_serial IS NOT NULL;

-- An assessment of an asset that ages by the calendar holds only until `valid_until`.
ALTER TABLE fleet_risks ADD COLUMN valid_until bigint;
ALTER TABLE fleet_risks ADD COLUMN notices bigint NOT NULL DEFAULT 0;
