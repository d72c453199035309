-- The newest report acted on for each break, so that an older one arriving after it is ignored.
CREATE TABLE planner_breaks (
    asset         {{key}} NOT NULL,
    ended_at      bigint NOT NULL,
    asset_version bigint NOT NULL,
    PRIMARY KEY (asset, ended_at)
);

-- How many plan events each asset has had.
CREATE TABLE planner_assets (
    asset  {{key}} PRIMARY KEY,
    events bigint NOT NULL
);

-- `problem` is what the plan solves. If a person has changed it, `original` is what the fleet reported.
CREATE TABLE planner_plans (
    id       {{key}} PRIMARY KEY,
    asset    {{key}} NOT NULL,
    ended_at bigint NOT NULL,
    revision bigint NOT NULL,
    mission  {{key}} NOT NULL,
    standing {{key}} NOT NULL,
    approval {{key}},
    plan     text NOT NULL,
    problem  text NOT NULL,
    original text,
    UNIQUE (asset, ended_at, revision)
);

CREATE INDEX planner_plans_by_time ON planner_plans (ended_at, asset, revision);
CREATE INDEX planner_plans_by_approval ON planner_plans (approval, standing) WHERE approval IS NOT NULL;
