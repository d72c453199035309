-- `version` changes with every PUT. Nothing is sent before `resume_at`, which the other side sets by asking for a pause.
CREATE TABLE dispatch_subscriptions (
    id              {{key}} PRIMARY KEY,
    version         text NOT NULL,
    settings        text NOT NULL,
    secret          text NOT NULL,
    previous_secret text,
    rotated_at      bigint,
    enabled         bigint NOT NULL,
    created_at      bigint NOT NULL,
    updated_at      bigint NOT NULL,
    updated_by      text NOT NULL,
    resume_at       bigint NOT NULL,
    poll_at         bigint,
    polled_at       bigint,
    poll_error      text
);

-- The pending deliveries of one subscription and asset form a lane, in which only the first has a `due_at`.
-- While a process holds the `lease`, `due_at` is when another may take over.
CREATE TABLE dispatch_deliveries (
    id           {{key}} PRIMARY KEY,
    subscription {{key}} NOT NULL,
    asset        {{key}} NOT NULL,
    type         text NOT NULL,
    subject      text NOT NULL,
    status       {{key}} NOT NULL,
    place        bigint NOT NULL,
    created_at   bigint NOT NULL,
    queued_at    bigint NOT NULL,
    due_at       bigint,
    lease        text,
    failures     bigint NOT NULL,
    attempts     text NOT NULL,
    trace_parent text,
    body         text
);

CREATE INDEX dispatch_deliveries_by_lane ON dispatch_deliveries (subscription, asset, place) WHERE status = 'Pending';
CREATE INDEX dispatch_deliveries_by_due ON dispatch_deliveries (subscription, due_at) WHERE due_at IS NOT NULL;
CREATE INDEX dispatch_deliveries_by_status ON dispatch_deliveries (subscription, status, created_at);
CREATE INDEX dispatch_deliveries_by_time ON dispatch_deliveries (created_at, id);

-- How far each numbered stream of events has been passed on, and the events that came before their turn.
CREATE TABLE dispatch_streams (
    stream   {{key}} PRIMARY KEY,
    sequence bigint NOT NULL
);

CREATE TABLE dispatch_early_events (
    stream      {{key}} NOT NULL,
    sequence    bigint NOT NULL,
    asset       {{key}} NOT NULL,
    received_at bigint NOT NULL,
    event       text NOT NULL,
    PRIMARY KEY (stream, sequence)
);

-- The newest word on each revision of a plan, and on each alert. The work that is wanted follows from these.
CREATE TABLE dispatch_plans (
    id          {{key}} PRIMARY KEY,
    asset       {{key}} NOT NULL,
    ended_at    bigint NOT NULL,
    revision    bigint NOT NULL,
    sequence    bigint NOT NULL,
    type        {{key}} NOT NULL,
    received_at bigint NOT NULL,
    plan        text NOT NULL,
    components  text NOT NULL,
    UNIQUE (asset, ended_at, revision)
);

CREATE TABLE dispatch_alerts (
    id          {{key}} PRIMARY KEY,
    asset       {{key}} NOT NULL,
    revision    bigint NOT NULL,
    is_open     bigint NOT NULL,
    received_at bigint NOT NULL,
    alert       text NOT NULL
);

CREATE INDEX dispatch_alerts_by_asset ON dispatch_alerts (asset) WHERE is_open = 1;

-- A row is written before the task is sent, so that whatever may exist in the other system is known here.
CREATE TABLE dispatch_tasks (
    subscription    {{key}} NOT NULL,
    reference       {{key}} NOT NULL,
    order_reference {{key}} NOT NULL,
    asset           {{key}} NOT NULL,
    occasion        {{key}} NOT NULL,
    component       {{key}} NOT NULL,
    status          {{key}} NOT NULL,
    created_at      bigint NOT NULL,
    watch_until     bigint NOT NULL,
    task            text NOT NULL,
    PRIMARY KEY (subscription, reference)
);

CREATE INDEX dispatch_tasks_by_asset ON dispatch_tasks (asset, occasion);
CREATE INDEX dispatch_tasks_by_order ON dispatch_tasks (subscription, order_reference);
CREATE INDEX dispatch_tasks_by_watch ON dispatch_tasks (subscription, watch_until);
CREATE INDEX dispatch_tasks_by_time ON dispatch_tasks (created_at, subscription, reference);

-- The key is what makes work count once: a component gets one action in a break, or for an alert, whoever reports it.
CREATE TABLE dispatch_completions (
    occasion   {{key}} NOT NULL,
    component  {{key}} NOT NULL,
    asset      {{key}} NOT NULL,
    time       bigint NOT NULL,
    completion text NOT NULL,
    PRIMARY KEY (occasion, component)
);

CREATE INDEX dispatch_completions_by_asset ON dispatch_completions (asset, time);
CREATE INDEX dispatch_completions_by_time ON dispatch_completions (time, occasion, component);
