-- name: organizations
-- The organizations that a file may mean, locked in the agreed order.
SELECT {{organizations.columns}} FROM organizations o
WHERE o.id IN (SELECT unnest(:ids::uuid[])
               UNION SELECT id FROM organizations JOIN unnest(:external_ids::text[]) external_id USING (external_id)
               UNION SELECT id FROM organizations JOIN unnest(:name_keys::text[]) name_key USING (name_key))
ORDER BY o.id
FOR NO KEY UPDATE -- if lock

-- name: held
-- The unrevoked instances of some pairs of organization and definition.
SELECT {{entitlements.columns}}
FROM unnest(:organization_ids::uuid[], :definition_ids::uuid[]) k (organization_id, definition_id)
JOIN entitlements e USING (organization_id, definition_id)
WHERE e.revoked_at IS NULL ORDER BY e.number

-- name: facets
-- Those of a file's facet ids that are taken.
SELECT id FROM facet_instances WHERE id = ANY (:ids::uuid[])

-- name: override_keys
-- The features that a running override gives, which an export needs columns for.
SELECT DISTINCT v.key FROM overrides v JOIN entitlements e ON e.id = v.entitlement_id
WHERE NOT v.is_over AND coalesce(v.ends_at > :now, true)
  AND e.definition_id = ANY (:definition_ids::uuid[])
  AND e.organization_id = :organization_id -- if organization_id
ORDER BY v.key

-- name: metered
-- The limits of some entitlements that have ledger rows.
SELECT DISTINCT entitlement_id, limit_key FROM counters WHERE entitlement_id = ANY (:ids::uuid[])

-- name: absent_starters
-- For each of some organizations, the definitions that a new one would get and it does not hold.
SELECT ARRAY(SELECT d.name FROM definitions d
             WHERE d.grant_on_organization_create AND d.is_active AND NOT EXISTS (
                 SELECT FROM entitlements
                 WHERE organization_id = k.id AND definition_id = d.id AND revoked_at IS NULL)
             ORDER BY d.number)
FROM unnest(:ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position

-- name: used_by_members
-- The counters of some entitlements in which a member has a share.
SELECT DISTINCT entitlement_id, limit_key, window_number FROM member_counters
WHERE entitlement_id = ANY (:ids::uuid[]) AND taken > 0

-- name: beyond_rows
-- Counts what gets no row: organizations with no unrevoked entitlement, withdrawn limits with
-- capacity in use, organizations' own caps, and subscriptions whose messages now change nothing.
SELECT (SELECT count(*) FROM organizations o
        WHERE NOT EXISTS (SELECT FROM entitlements WHERE organization_id = o.id AND revoked_at IS NULL)
          AND o.id = :organization_id -- if organization_id
       ),
       (SELECT count(DISTINCT e.id) FROM counters c JOIN entitlements e ON e.id = c.entitlement_id
        WHERE c.is_occupied AND (e.revoked_at IS NOT NULL OR NOT EXISTS (
                  SELECT FROM plan_limits WHERE plan_id = e.plan_id AND key = c.limit_key))
          AND c.organization_id = :organization_id -- if organization_id
       ),
       (SELECT count(*) FROM caps
        WHERE organization_id = :organization_id -- if organization_id
       ),
       (SELECT count(*) FROM billing_messages m LEFT JOIN entitlements e ON e.id = m.entitlement_id
        WHERE (m.is_unlinked OR m.status = 'ENDED' OR e.revoked_at IS NOT NULL)
          AND m.organization_id = :organization_id -- if organization_id
       )
