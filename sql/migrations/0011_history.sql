-- An organization's changes, found without going through its usage.
CREATE INDEX events_changes ON events (organization_id, position)
    WHERE position IS NOT NULL
      AND type NOT IN ('quantity.consumed', 'quantity.returned', 'quantity.reserved',
                       'quantity.committed', 'quantity.released');
