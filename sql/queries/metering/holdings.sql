-- What organizations hold of a feature, or of every one. app/services/metering/reads/holdings.py
-- says what each switch is for. OFFSET 0 keeps a test a look-up for each row, and never a scan.

-- name: one_feature
-- The feature `f` that the request `k` asks about.
SELECT key, type, family, is_internal, rolls_over,
       CASE WHEN type = 'METERED' THEN ARRAY[key] END AS metered
FROM features WHERE key = k.key
  AND NOT is_internal -- if scope
LIMIT 1

-- name: every_feature
-- The same columns, standing for all that the organization's plans give.
SELECT NULL AS key, NULL AS type, 'QUOTA' AS family, false AS is_internal,
       bool_or(rolls_over) AS rolls_over, array_agg(key) AS metered
FROM features
WHERE key = ANY (ARRAY(
        SELECT key FROM plan_limits WHERE plan_id = ANY (ARRAY(
            SELECT unnest({{holdings.plans}}) FROM entitlements e WHERE e.organization_id = o.id))))
  AND NOT is_internal -- if scope

-- name: plans
-- Every plan version that `e` was, is or will be on.
ARRAY[e.plan_id, e.next_plan_id] || ARRAY(SELECT plan_id FROM phases WHERE entitlement_id = e.id)

-- name: is_deep
-- Whether the whole history is needed.
true -- if history
f.rolls_over -- unless history

-- name: bears_on_key
-- Whether `e` gives the key, or has capacity of it in use.
(e.revoked_at IS NULL OR {{holdings.is_deep}}) AND -- if unrevoked
EXISTS (
    SELECT FROM plan_limits WHERE f.type = 'METERED' AND key = f.key AND plan_id = ANY (v.plans)
    UNION ALL -- if features
    SELECT FROM plan_features -- if features
    WHERE f.type <> 'METERED' AND key = f.key AND plan_id = ANY (v.plans) -- if features
    OFFSET 0)
OR e.id = ANY (ARRAY(SELECT entitlement_id FROM overrides WHERE key = f.key AND organization_id = o.id))
OR f.family = 'CAPACITY' AND EXISTS (
    SELECT FROM counters WHERE entitlement_id = e.id AND limit_key = f.key AND used + reserved > 0
    OFFSET 0)

-- name: chosen
-- The ids of the entitlements that are wanted, and of their parents.
SELECT unnest(ARRAY[e.id, e.parent_id])
FROM entitlements e, LATERAL (
    SELECT CASE WHEN {{holdings.is_deep}} THEN {{holdings.plans}}
                ELSE ARRAY[e.plan_id, e.next_plan_id] END AS plans) v
WHERE e.organization_id = o.id
  AND coalesce(e.parent_id, e.id) = ANY (:bases::uuid[]) -- if bases
  AND (false
       OR e.definition_id = d.id -- if name_keys
       OR e.id = ANY (:named::uuid[]) -- if named
       OR e.plan_id IS NOT NULL OR e.next_plan_id IS NOT NULL -- if every_key
       OR EXISTS (SELECT FROM overrides WHERE entitlement_id = e.id OFFSET 0) -- if every_key
       OR f.key IS NOT NULL AND ({{holdings.bears_on_key}}) -- unless every_key
  )

-- name: entities
-- The beneficiaries and resources `m` that the request names, each as [kind, type, id].
jsonb_array_elements(:entities::jsonb -> (k.position::integer - 1)) m

-- name: attached
-- Which of those `e` has. A seat has its place only while seats are about to go.
ARRAY(SELECT (
    SELECT ROW(a.kind, a.entity_type, a.entity_id,
               CASE WHEN a.kind = 'BENEFICIARY' AND (e.changes_at <= :now
                         OR e.changes_at IS NOT NULL -- if history
                    ) THEN (SELECT count(*) FROM attachments
                            WHERE entitlement_id = e.id AND kind = a.kind AND number <= a.number)
               END)
    FROM attachments a
    WHERE (a.entitlement_id, a.kind, a.entity_type, a.entity_id) = (e.id, m ->> 0, m ->> 1, m ->> 2)
) FROM {{holdings.entities}})

-- name: lapsed
-- The rows `l` of the holds that have run out but are not written off yet.
FROM reservations r JOIN ledger l ON l.reservation_id = r.id
JOIN counters c ON (c.entitlement_id, c.limit_key, c.window_number)
                 = (l.entitlement_id, l.limit_key, l.window_number)
WHERE r.organization_id = o.id AND r.limit_key = ANY (f.metered) AND r.status = 'HELD'
  AND r.expires_at <= :now

-- name: counters
-- For each key, the last counter from before the instants asked about, and all since.
ARRAY(SELECT ROW({{counters.columns}}
                 , ARRAY(SELECT ROW(m ->> 1, m ->> 2, ({{counters.taken}} = (m ->> 1, m ->> 2))) -- if entities
                         FROM {{holdings.entities}} WHERE m ->> 0 = 'BENEFICIARY') -- if entities
      )
      FROM unnest(f.metered) wanted (key), LATERAL (
          SELECT * FROM counters
          WHERE entitlement_id = e.id AND limit_key = wanted.key AND counts_from >= coalesce((
              SELECT counts_from FROM counters
              WHERE entitlement_id = e.id AND limit_key = wanted.key AND counts_from <= h.since
              ORDER BY counts_from DESC LIMIT 1), '-infinity')
          ORDER BY counts_from, window_number) c)

-- name: facets
-- The facets of `e` that the caller may ask about.
ARRAY(SELECT ROW(fd.id::text, fd.name_key, {{facets.values}})
      FROM facet_instances f JOIN facet_definitions fd ON fd.id = f.facet_definition_id
      WHERE f.entitlement_id = e.id
        AND NOT fd.is_internal -- if scope
)

-- name: find
-- A row for each entitlement that each request needs, or else one row of nulls.
SELECT {{entitlements.own_columns}}, NULL,
       CASE WHEN f.family = 'QUOTA' OR {{holdings.is_deep}} THEN ARRAY(
           SELECT {{timelines.period}} FROM periods WHERE entitlement_id = e.id
             AND (f.rolls_over OR NOT is_voided AND starts_at <= greatest(:now, e.anchor_at)) -- unless history
           ORDER BY sequence DESC
           LIMIT CASE WHEN f.rolls_over THEN 120 ELSE 1 END -- unless history
       ) END,
       CASE WHEN {{holdings.is_deep}} THEN {{timelines.suspensions}} END,
       CASE WHEN f.metered IS NOT NULL OR {{holdings.is_deep}} THEN {{timelines.phases}} END,
       CASE WHEN {{holdings.is_deep}} THEN {{timelines.quantities}} END,
       {{timelines.overrides}}
           AND v.key = f.key -- unless every_key
           AND (NOT v.is_over OR {{holdings.is_deep}}) ORDER BY v.sequence),
       k.position, o.id AS owner, o.is_archived, f.type, f.family, f.is_internal, f.rolls_over,
       h.hold_ends,
       CASE WHEN f.metered IS NOT NULL THEN ARRAY(
           SELECT ROW(pl.plan_id::text, {{plans.limit_columns}}) FROM plan_limits pl
           WHERE pl.plan_id = ANY ({{holdings.plans}}) AND pl.key = ANY (f.metered)
           ORDER BY pl.position -- if every_key
       ) END AS limits,
       CASE WHEN f.metered IS NOT NULL THEN {{holdings.counters}} END AS counters
     , ARRAY(SELECT ROW({{plans.feature_columns}}, pf.plan_id::text) FROM plan_features pf -- if features
             WHERE pf.plan_id = ANY ({{holdings.present_plans}}) {{holdings.wanted_values}} -- if features
       ) AS features -- if features
     , (SELECT max(window_number) FROM counters -- if for_writing
        WHERE entitlement_id = e.id AND limit_key = f.key) AS last_window_number -- if for_writing
     , ARRAY(SELECT ROW(l.limit_key, l.window_number, l.quantity, l.beneficiary_type, l.beneficiary_id) -- if lapsed
             {{holdings.lapsed}} AND l.entitlement_id = e.id) AS lapsed -- if lapsed
     , {{holdings.attached}} AS attached -- if entities
     , {{holdings.facets}} AS facets -- if facets
     , d.id AS definition -- if name_keys
FROM unnest(:ids::uuid[], :external_ids::text[], :keys::text[]
          , :sinces::timestamptz[] -- if sinces
          , :name_keys::text[] -- if name_keys
     ) WITH ORDINALITY k (id, external_id, key
          , since -- if sinces
          , name_key -- if name_keys
          , position)
LEFT JOIN LATERAL (
    SELECT id, archived_at IS NOT NULL AS is_archived FROM organizations
    WHERE id = {{organizations.named}}
      AND id = :scope -- if scope
    LIMIT 1
) o ON true
LEFT JOIN LATERAL (SELECT id FROM definitions WHERE name_key = k.name_key LIMIT 1) d ON true -- if name_keys
LEFT JOIN LATERAL ({{holdings.one_feature}}) f ON true -- unless every_key
LEFT JOIN LATERAL ({{holdings.every_feature}}) f ON true -- if every_key
CROSS JOIN LATERAL (
    SELECT least(:now::timestamptz
                 , k.since -- if sinces
                 , (SELECT min(c.counts_from) {{holdings.lapsed}}) -- if lapsed
           ) AS since,
           CASE WHEN f.metered IS NOT NULL THEN ARRAY(
               SELECT ROW(key, (SELECT min(expires_at) FROM reservations
                                WHERE organization_id = o.id AND limit_key = key AND status = 'HELD'
                                  AND expires_at > :now -- if lapsed
               )) FROM unnest(f.metered) key) END AS hold_ends
    OFFSET 0
) h
LEFT JOIN LATERAL (
    SELECT * FROM entitlements WHERE id = ANY (ARRAY({{holdings.chosen}})) OFFSET 0
) e ON true

-- name: present_plans
-- The versions whose values are needed.
{{holdings.plans}} -- if history
ARRAY[e.plan_id, e.next_plan_id] -- unless history

-- name: wanted_values
-- Which of their values.
AND pf.key = f.key -- unless every_key
AND {{features.is_public}} = pf.key) -- if scope
