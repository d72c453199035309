-- Which release's rules an asset was last computed under from its start. One that is behind is recomputed.
ALTER TABLE fleet_assets ADD COLUMN rules_version bigint NOT NULL DEFAULT 1;
