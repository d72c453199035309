-- One row: the fingerprint of the key that secrets were last sealed with, so that a process holding another can say so.
CREATE TABLE platform_secret_key (
    fingerprint {{key}} PRIMARY KEY
);
