-- Ed25519 keys. The newest signs; of the others, only the public half is kept.
CREATE TABLE license_keys (
    number      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    private_key bytea,
    public_key  bytea,
    CHECK (num_nonnulls(private_key, public_key) = 1)
);
INSERT INTO license_keys (private_key)
VALUES (sha256(uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid())));
