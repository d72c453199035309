-- A retired asset wants no work. `retired_at` is null where that was taken back.
CREATE TABLE dispatch_retirements (
    asset         {{key}} PRIMARY KEY,
    asset_version bigint NOT NULL,
    retired_at    bigint
);
