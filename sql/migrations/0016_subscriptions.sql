-- Finds what a billing system's subscription gives, in any organization.
CREATE INDEX entitlements_subscription ON entitlements (external_id, number)
    WHERE external_id IS NOT NULL;

-- Set when its entitlement was taken out of the biller's hands, after which no message counts.
ALTER TABLE billing_messages ADD is_unlinked boolean NOT NULL DEFAULT false;

-- A displaced subscription's entitlement used to be revoked, which would keep it from returning.
UPDATE billing_messages m SET entitlement_id = NULL
FROM entitlements old JOIN entitlements new USING (organization_id, definition_id)
WHERE old.id = m.entitlement_id AND old.is_exclusive AND new.issued_at = old.revoked_at
  AND new.number > old.number AND new.external_id <> old.external_id;
