-- 1 while a deferred replay has yet to bring the asset's cycles and missions up to its facts.
ALTER TABLE fleet_assets ADD COLUMN is_behind bigint NOT NULL DEFAULT 0;
