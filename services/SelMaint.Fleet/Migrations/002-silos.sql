-- Orleans' membership table. Every change to a silo's entry raises the one version, by compare and swap.
CREATE TABLE fleet_silo_version (
    version bigint NOT NULL
);

INSERT INTO fleet_silo_version (version) VALUES (0);

CREATE TABLE fleet_silos (
    address  {{key}} PRIMARY KEY,
    alive_at bigint NOT NULL,
    entry    text NOT NULL
);
