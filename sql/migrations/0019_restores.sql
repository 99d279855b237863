-- Positions that the original of a restored database may have given to events that are not here.
ALTER TABLE feed ADD skipped int8multirange NOT NULL DEFAULT '{}';

-- A restore disabled the endpoint, and nobody has enabled or disabled it since.
ALTER TABLE webhook_endpoints
    ADD is_paused boolean NOT NULL DEFAULT false,
    ADD CHECK (NOT (is_paused AND is_enabled));
