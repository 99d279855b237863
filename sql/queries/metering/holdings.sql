-- What organizations hold, for a batch of requests `k`. Each statement gives a row for each
-- entitlement that a request needs, with the parents of add-ons and whatever plans' conditions name,
-- or else one row of nulls.
-- What plan versions give is not here: see app/services/catalog/kept.py.
-- OFFSET 0 keeps a subquery a look-up for each row, and never a join over a whole table.

-- name: of_one_key
-- The present, for one feature or one definition, or both.
SELECT {{entitlements.own_columns}}, NULL,
       k.position, o.id AS owner, o.is_archived, (SELECT revision FROM catalog),
       {{holdings.running_overrides}} AS overrides
     , {{holdings.present_usage}}
     , CASE WHEN f.family IS NOT NULL THEN ARRAY[ROW(f.key, (
           SELECT min(expires_at) FROM reservations
           WHERE organization_id = o.id AND limit_key = f.key AND status = 'HELD'))] END AS reservation_ends
     , {{holdings.entities}} -- if entities
     , d.id AS definition, {{holdings.facets}} AS facets -- if name_keys
     , {{holdings.for_writing}} -- if for_writing
FROM unnest(:ids::uuid[], :external_ids::text[], :keys::text[], :name_keys::text[])
     WITH ORDINALITY k (id, external_id, key, name_key, position)
LEFT JOIN LATERAL ({{holdings.organization}}) o ON true
LEFT JOIN LATERAL (SELECT * FROM features WHERE key = k.key LIMIT 1) f ON true
LEFT JOIN LATERAL (SELECT id FROM definitions WHERE name_key = k.name_key LIMIT 1) d ON true -- if name_keys
LEFT JOIN LATERAL (
    SELECT *, CASE WHEN f.family IS NOT NULL THEN ARRAY[f.key] END AS metered_keys,
           :now::timestamptz AS since
    FROM entitlements WHERE id = ANY (ARRAY(
        SELECT unnest(ARRAY[id, parent_id]) FROM (
            SELECT p.id, p.parent_id FROM unnest(f.definition_ids) given (id), LATERAL (
                SELECT * FROM entitlements
                WHERE organization_id = o.id AND definition_id = given.id AND needed_until > :now
                  AND ARRAY[plan_id, next_plan_id] && f.plan_ids
                ORDER BY needed_until OFFSET 0) p
            UNION ALL -- if name_keys
            SELECT id, parent_id FROM entitlements -- if name_keys
            WHERE organization_id = o.id AND definition_id = d.id AND needed_until > :now -- if name_keys
            UNION ALL
            SELECT id, parent_id FROM entitlements
            WHERE organization_id = o.id AND definition_id = ANY ({{plans.conditions}}) AND needed_until > :now
            UNION ALL
            SELECT id, parent_id FROM entitlements WHERE id = ANY (ARRAY(
                SELECT entitlement_id FROM overrides
                WHERE key = f.key AND organization_id = o.id AND NOT is_over
                UNION ALL
                SELECT entitlement_id FROM counters
                WHERE organization_id = o.id AND limit_key = f.key AND is_occupied
                UNION ALL {{holdings.named}} -- if named
        ))) chosen))
    OFFSET 0
) e ON true

-- name: of_every_key
-- The present, for all features. With `named`, only for those entitlements and their add-ons.
SELECT {{entitlements.own_columns}}, NULL,
       k.position, o.id AS owner, o.is_archived, (SELECT revision FROM catalog),
       {{holdings.running_overrides}} AS overrides
     , {{holdings.present_usage}}
     , h.reservation_ends, o.external_id AS owner_external_id
     , {{holdings.entities}} -- if entities
FROM unnest(:ids::uuid[], :external_ids::text[], :keys::text[])
     WITH ORDINALITY k (id, external_id, key, position)
LEFT JOIN LATERAL ({{holdings.organization}}) o ON true
CROSS JOIN LATERAL (
    SELECT array_agg(ROW(key, (SELECT min(expires_at) FROM reservations
                               WHERE organization_id = o.id AND limit_key = key AND status = 'HELD')))
    FROM features WHERE family IS NOT NULL
      AND EXISTS (SELECT FROM reservations WHERE organization_id = o.id AND status = 'HELD')
) h (reservation_ends)
LEFT JOIN LATERAL (
    SELECT *, :now::timestamptz AS since, ARRAY(
        SELECT key FROM features WHERE family IS NOT NULL AND definition_id = ANY (definition_ids)
    ) AS metered_keys
    FROM entitlements WHERE id = ANY (ARRAY(
        SELECT unnest(ARRAY[id, parent_id]) FROM (
            (SELECT id, parent_id FROM entitlements
             WHERE organization_id = o.id AND needed_until > :now
               AND num_nonnulls(plan_id, next_plan_id) > 0
               AND parent_id = ANY ({{holdings.named_ids}}) -- if named
             ORDER BY needed_until)
            UNION ALL
            SELECT id, parent_id FROM entitlements
            WHERE organization_id = o.id AND definition_id = ANY ({{plans.conditions}}) AND needed_until > :now
            UNION ALL
            SELECT id, parent_id FROM entitlements WHERE id = ANY (ARRAY(
                SELECT entitlement_id FROM overrides WHERE organization_id = o.id AND NOT is_over
                UNION ALL
                SELECT entitlement_id FROM counters WHERE organization_id = o.id AND is_occupied
                UNION ALL {{holdings.named}} -- if named
        ))) chosen))
    OFFSET 0
) e ON true

-- name: since
-- Any instant from each request's `since` on, for its key, or for every key if that is null.
-- Reservations that have run out but are not written off yet come along, as `lapsed`.
SELECT {{entitlements.own_columns}}, NULL,
       {{timelines.histories}},
       k.position, o.id AS owner, o.is_archived, (SELECT revision FROM catalog),
       k.since, {{holdings.counters}} AS counters, h.reservation_ends, h.lapsed,
       o.external_id AS owner_external_id
     , {{holdings.entities}} -- if entities
     , d.id AS definition, {{holdings.facets}} AS facets -- if name_keys
     , {{holdings.for_writing}} -- if for_writing
FROM unnest(:ids::uuid[], :external_ids::text[], :keys::text[], :name_keys::text[],
            :sinces::timestamptz[])
     WITH ORDINALITY k (id, external_id, key, name_key, since, position)
LEFT JOIN LATERAL ({{holdings.organization}}) o ON true
LEFT JOIN LATERAL (SELECT id FROM definitions WHERE name_key = k.name_key LIMIT 1) d ON true
CROSS JOIN LATERAL (
    SELECT array_agg(key) FILTER (WHERE family IS NOT NULL) AS metered_keys
    FROM features
    WHERE key = k.key -- unless every_key
    WHERE family IS NOT NULL -- if every_key
) f
CROSS JOIN LATERAL (
    SELECT ARRAY(SELECT ROW(key, (SELECT min(expires_at) FROM reservations
                                  WHERE organization_id = o.id AND limit_key = key
                                    AND status = 'HELD' AND expires_at > :now))
                 FROM unnest(f.metered_keys) key) AS reservation_ends,
           ARRAY(SELECT ROW(l.entitlement_id::text, l.limit_key, l.window_number, c.opens_at,
                            (SELECT parent_id::text FROM entitlements WHERE id = l.entitlement_id),
                            l.quantity, coalesce(l.paid, 0), {{ledger.counts_at}},
                            l.beneficiary_type, l.beneficiary_id, l.attributes)
                 FROM reservations r JOIN ledger l ON (l.reservation_id, l.limit_key) = (r.id, r.limit_key)
                 JOIN counters c ON (c.entitlement_id, c.limit_key, c.window_number)
                                  = (l.entitlement_id, l.limit_key, l.window_number)
                 WHERE r.organization_id = o.id AND r.limit_key = ANY (f.metered_keys)
                   AND r.status = 'HELD' AND r.expires_at <= :now) AS lapsed
    OFFSET 0
) h
LEFT JOIN LATERAL (
    SELECT *, k.since, f.metered_keys FROM entitlements WHERE id = ANY (ARRAY(
        SELECT unnest(ARRAY[id, parent_id]) FROM (
            SELECT id, parent_id FROM entitlements
            WHERE organization_id = o.id AND needed_until > k.since
              AND definition_id = ANY (d.id || (SELECT definition_ids FROM features WHERE key = k.key)) -- unless every_key
              AND (num_nonnulls(plan_id, next_plan_id) > 0 -- if every_key
                   OR EXISTS (SELECT FROM overrides WHERE entitlement_id = entitlements.id)) -- if every_key
            UNION ALL
            SELECT id, parent_id FROM entitlements
            WHERE organization_id = o.id AND definition_id = ANY ({{plans.conditions}}) AND needed_until > k.since
            UNION ALL
            SELECT id, parent_id FROM entitlements WHERE id = ANY (ARRAY(
                SELECT entitlement_id FROM overrides
                WHERE key = k.key AND organization_id = o.id AND coalesce(ends_at > k.since, true)
                UNION ALL
                SELECT entitlement_id FROM counters
                WHERE organization_id = o.id AND limit_key = ANY (f.metered_keys) AND is_occupied
                UNION ALL {{holdings.named}} -- if named
        ))) chosen))
    OFFSET 0
) e ON true

-- name: history_from
-- For each organization, the instant from which its running windows and their rollover can be drawn.
SELECT least(:now, (
    SELECT min(CASE WHEN f.rolls_over THEN coalesce(c.opens_at, e.starts_at)
                    WHEN coalesce(c.closes_at > :now, true) THEN c.opens_at END) - interval '1 microsecond'
    FROM entitlements e JOIN features f ON f.family = 'QUOTA' AND e.definition_id = ANY (f.definition_ids)
    LEFT JOIN LATERAL (SELECT opens_at, closes_at FROM counters
                       WHERE entitlement_id = e.id AND limit_key = f.key AND opens_at <= :now
                         AND closes_at IS DISTINCT FROM opens_at
                       ORDER BY opens_at DESC LIMIT 1) c ON true
    WHERE e.organization_id = k.id AND e.needed_until > :now AND e.revoked_at IS NULL))
FROM unnest(:ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position

-- The rest are single columns and look-ups that those three share.

-- name: organization
-- The organization that `k` names, if the caller may see it.
SELECT id, external_id, time_zone, archived_at IS NOT NULL AS is_archived FROM organizations
WHERE id = {{organizations.named}}
  AND id = :scope -- if scope
LIMIT 1

-- name: named_ids
-- The entitlements that the request `k` names.
ARRAY(SELECT jsonb_array_elements_text(:named::jsonb -> (k.position::integer - 1))::uuid)

-- name: named
-- Those of the entitlements that were named which the organization `o` has. As text, it is no use to
-- the indexes by organization, so they are found by id.
SELECT id FROM entitlements WHERE id = ANY ({{holdings.named_ids}}) AND organization_id::text = o.id::text

-- name: running_overrides
-- The overrides of `e` whose ends have not been announced.
ARRAY(SELECT {{timelines.override}} FROM overrides v
      WHERE v.organization_id = e.organization_id AND v.entitlement_id = e.id AND NOT v.is_over
      ORDER BY v.sequence)

-- name: present_usage
-- What it takes to find the present windows of `e`: its running period and those issued ahead, its
-- last phase, and its counters.
CASE WHEN e.metered_keys <> '{}' THEN ARRAY(
    SELECT {{timelines.period}} FROM periods
    WHERE entitlement_id = e.id AND NOT is_voided AND sequence >= coalesce((
        SELECT sequence FROM periods WHERE entitlement_id = e.id AND NOT is_voided AND starts_at <= :now
        ORDER BY sequence DESC LIMIT 1), 0)
    ORDER BY sequence) END AS periods,
CASE WHEN e.metered_keys <> '{}' THEN ARRAY(
    SELECT {{timelines.phase}} FROM phases WHERE entitlement_id = e.id ORDER BY sequence DESC LIMIT 1
) END AS phases,
CASE WHEN e.metered_keys <> '{}' THEN {{holdings.counters}} END AS counters

-- name: counters
-- The counters of each metered key of `e`, from `e.since` on.
ARRAY(SELECT ROW({{counters.columns}}
                 , {{holdings.shares}} -- if entities
      )
      FROM unnest(e.metered_keys) wanted (key), LATERAL ({{counters.from_since}}) c)

-- name: shares
-- What each beneficiary `m` that the request names has taken of the counter `c`.
ARRAY(SELECT ROW(m ->> 1, m ->> 2, (
          SELECT taken FROM member_counters
          WHERE (entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id)
              = (c.entitlement_id, c.limit_key, c.window_number, m ->> 1, m ->> 2)))
      FROM jsonb_array_elements(:entities::jsonb -> (k.position::integer - 1)) m
      WHERE m ->> 0 = 'BENEFICIARY')

-- name: entities
-- Which of the request's beneficiaries and resources `m`, each [kind, type, id], are attached to `e`.
-- A beneficiary's place among the seats is counted only where a scheduled change may take seats away.
ARRAY(SELECT (
    SELECT ROW(a.kind, a.entity_type, a.entity_id,
               CASE WHEN a.kind = 'BENEFICIARY' AND e.changes_at <= :seats_counted_by THEN (
                   SELECT count(*) FROM attachments
                   WHERE entitlement_id = e.id AND kind = a.kind AND number <= a.number) END)
    FROM attachments a
    WHERE (a.entitlement_id, a.kind, a.entity_type, a.entity_id) = (e.id, m ->> 0, m ->> 1, m ->> 2)
) FROM jsonb_array_elements(:entities::jsonb -> (k.position::integer - 1)) m) AS attached

-- name: facets
-- The facets of `e` that the caller may ask about.
ARRAY(SELECT ROW(fd.id::text, fd.name_key, {{facets.values}})
      FROM facet_instances f JOIN facet_definitions fd ON fd.id = f.facet_definition_id
      WHERE f.entitlement_id = e.id
        AND NOT fd.is_internal -- if scope
)

-- name: for_writing
-- What it takes to open a counter of `e`, to tell whether the pool's mark must change, to tell
-- whether a report of capacity is stale, and to date usage.
(SELECT window_number FROM counters WHERE entitlement_id = e.id AND limit_key = k.key
 ORDER BY window_number DESC LIMIT 1) AS last_window_number,
(SELECT low_until FROM low_pools WHERE organization_id = o.id AND limit_key = k.key),
(SELECT as_of FROM gauges WHERE organization_id = o.id AND limit_key = k.key) AS measured_at, o.time_zone
