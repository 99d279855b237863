-- A table in a publication needs a key before it can be updated.
ALTER TABLE feed ADD is_the_one boolean PRIMARY KEY DEFAULT true CHECK (is_the_one);

-- One row, written only where replicas are set. See app/db/replicas.py.
CREATE TABLE heartbeat (
    is_the_one boolean PRIMARY KEY DEFAULT true CHECK (is_the_one),
    -- The running PostgreSQL, and its copy of this table, that was last found to be the primary.
    origin     text NOT NULL,
    -- Rises whenever the origin changes.
    reign      bigint NOT NULL,
    -- The second of the last write.
    beat       bigint NOT NULL
);
INSERT INTO heartbeat (origin, reign, beat) VALUES ('', 0, 0);
