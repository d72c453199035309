-- The fleet's maintenance facts, however they came. `work` says whether each counts, as of `asset_version`.
CREATE TABLE dispatch_maintenance (
    asset         {{key}} NOT NULL,
    time          bigint NOT NULL,
    component     {{key}} NOT NULL,
    action        {{key}} NOT NULL,
    asset_version bigint NOT NULL,
    received_at   bigint NOT NULL,
    work          text NOT NULL,
    PRIMARY KEY (asset, time, component, action)
);

-- 1 for a report that became a fact. 0 for a fact that was matched to a plan, which is redone whenever either changes.
ALTER TABLE dispatch_completions ADD COLUMN is_report bigint NOT NULL DEFAULT 1;

-- The ids of the actions of the component's type, as JSON. Null if the alert's event did not list them.
ALTER TABLE dispatch_alerts ADD COLUMN actions text;
