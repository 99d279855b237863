-- Finds what a billing system's subscription gives, in any organization.
CREATE INDEX entitlements_subscription ON entitlements (external_id, number)
    WHERE external_id IS NOT NULL;
