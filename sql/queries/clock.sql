-- name: due
-- A batch of the entitlements and holds that the clock job has work on.
(SELECT organization_id, id FROM entitlements
 WHERE wake_at <= :now AND organization_id <> ALL (:skip::uuid[]) ORDER BY wake_at LIMIT :size)
UNION
(SELECT organization_id, id FROM entitlements
 WHERE 'expiring_soon' = ANY (notices_left) AND ends_at <= :horizon AND starts_at <= :now
   AND organization_id <> ALL (:skip::uuid[]) ORDER BY ends_at LIMIT :size)
UNION
(SELECT organization_id, NULL FROM reservations
 WHERE status = 'HELD' AND expires_at <= :now AND organization_id <> ALL (:skip::uuid[]) LIMIT :size)
