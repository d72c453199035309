-- Every policy that was worked out, under the version of the design that asked for it.
CREATE TABLE cbm_policies (
    design  {{key}} NOT NULL,
    version bigint NOT NULL,
    type    {{key}} NOT NULL,
    policy  text NOT NULL,
    PRIMARY KEY (design, version, type)
);
