-- Extending a hold is usage too: it can come every few seconds.
DROP INDEX events_changes;
CREATE INDEX events_changes ON events (organization_id, position)
    WHERE position IS NOT NULL
      AND type NOT IN ('quantity.consumed', 'quantity.returned', 'quantity.reserved',
                       'quantity.committed', 'quantity.released', 'quantity.extended');
-- The same for all organizations at once.
CREATE INDEX events_all_changes ON events (position)
    WHERE position IS NOT NULL
      AND type NOT IN ('quantity.consumed', 'quantity.returned', 'quantity.reserved',
                       'quantity.committed', 'quantity.released', 'quantity.extended');
