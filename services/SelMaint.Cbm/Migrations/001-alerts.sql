-- One row for each cycle that the fleet has reported on. The alert is null where a correction overtook the report it corrects.
CREATE TABLE cbm_alerts (
    id            {{key}} PRIMARY KEY,
    asset         {{key}} NOT NULL,
    component     {{key}} NOT NULL,
    asset_version bigint NOT NULL,
    time          bigint,
    status        {{key}},
    alert         text
);

CREATE INDEX cbm_alerts_by_time ON cbm_alerts (time, id);
CREATE INDEX cbm_alerts_by_asset ON cbm_alerts (asset, time, id);
CREATE INDEX cbm_alerts_by_status ON cbm_alerts (status, time, id);
