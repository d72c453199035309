CREATE TABLE fleet_designs (
    id         {{key}} NOT NULL,
    version    bigint NOT NULL,
    created_at bigint NOT NULL,
    created_by text NOT NULL,
    problem    text NOT NULL,
    PRIMARY KEY (id, version)
);

-- A row exists from an asset's first fact or its registration. Every commit raises its version, which fences off a second writer.
CREATE TABLE fleet_assets (
    id             {{key}} PRIMARY KEY,
    version        bigint NOT NULL,
    fact_count     bigint NOT NULL,
    design         {{key}},
    design_version bigint,
    sealed_at      bigint,
    registration   text
);

CREATE INDEX fleet_assets_by_design ON fleet_assets (design, id);
{{postgresOnly}} ALTER TABLE fleet_assets SET (fillfactor = 50);

-- Every distinct fact ever accepted. All that follows in this file is derived from these and the two tables above.
CREATE TABLE fleet_facts (
    asset     {{key}} NOT NULL,
    time      bigint NOT NULL,
    number    bigint NOT NULL,
    kind      bigint NOT NULL,
    verdict   bigint NOT NULL,
    meter     double precision,
    value     double precision,
    component text,
    sensor    text,
    details   text,
    sent_by   text NOT NULL,
    PRIMARY KEY (asset, time, number)
) {{clustered}};

CREATE INDEX fleet_facts_not_counted ON fleet_facts (asset, time, number) WHERE verdict <> 0;

-- An asset's state just before an instant, as gzipped JSON. A restart or a late fact replays from the nearest one.
CREATE TABLE fleet_checkpoints (
    asset {{key}} NOT NULL,
    time  bigint NOT NULL,
    state {{bytes}} NOT NULL,
    PRIMARY KEY (asset, time)
);

{{postgresOnly}} ALTER TABLE fleet_checkpoints ALTER state SET STORAGE EXTERNAL;

-- Cycles that have ended or reached their threshold. One in progress ends at the largest bigint; the first starts at -1.
CREATE TABLE fleet_cycles (
    asset      {{key}} NOT NULL,
    component  {{key}} NOT NULL,
    started_at bigint NOT NULL,
    ended_at   bigint NOT NULL,
    cycle      text NOT NULL,
    PRIMARY KEY (asset, component, started_at)
);

CREATE INDEX fleet_cycles_by_end ON fleet_cycles (asset, ended_at);

-- A digest of the problem at each mission's end, to tell whether late facts have changed it.
CREATE TABLE fleet_missions (
    asset    {{key}} NOT NULL,
    ended_at bigint NOT NULL,
    digest   text NOT NULL,
    PRIMARY KEY (asset, ended_at)
);
