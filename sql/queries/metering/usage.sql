-- Reports read `usage_days`, and the ledger itself for any days in `unsummed_days`.
-- Python gives the instants at which days begin, since PostgreSQL may lack the time zones.

-- name: values
-- What a report can group by.
beneficiary_type, beneficiary_id, action_key, attributes

-- name: combination
-- Those values as a key that fits an index.
left(encode(sha256(convert_to(jsonb_strip_nulls(jsonb_build_object(
    't', beneficiary_type, 'b', beneficiary_id, 'k', action_key, 'a', attributes))::text, 'UTF8')), 'hex'), 32)::uuid

-- name: add
-- Adds new usage to its days.
INSERT INTO usage_days AS u (organization_id, limit_key, day, combination, {{usage.values}}, used, returned)
SELECT organization_id, limit_key, day, {{usage.combination}}, {{usage.values}}, used, returned
FROM jsonb_populate_recordset(NULL::usage_days, :usage_days)
ON CONFLICT ON CONSTRAINT usage_days_pkey DO UPDATE
SET used = u.used + excluded.used, returned = u.returned + excluded.returned

-- name: of_rows
-- What the ledger rows of the pool `k` add between `k.starts_at` and `k.ends_at`. A reversal counts
-- against the row that it gives back.
SELECT occurred_at, beneficiary_type, beneficiary_id, price ->> 'limit_key' AS action_key, attributes,
       CASE WHEN operation = 'RETURN' THEN 0 ELSE quantity - coalesce(
           (SELECT sum(quantity) FROM ledger WHERE reverses_id = l.id), 0) END AS used,
       CASE WHEN operation = 'RETURN' THEN quantity ELSE 0 END AS returned
FROM ledger l
WHERE (organization_id, limit_key) = (k.organization_id, k.limit_key)
  AND occurred_at >= k.starts_at AND occurred_at < k.ends_at AND operation IN ('CONSUME', 'COMMIT', 'RETURN')

-- name: unsummed
-- For each of some organizations, the day before which a key has to be read from the ledger.
SELECT (SELECT before FROM unsummed_days WHERE (organization_id, limit_key) = (k.id, :key))
FROM unnest(:ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position

-- name: groups
-- The sums of the request `k`, by bucket and by whichever values are asked for.
SELECT bucket, beneficiary_type, beneficiary_id, action_key, labels, sum(used) AS used, sum(returned) AS returned
FROM (
    SELECT bucket, used, returned,
           beneficiary_type, beneficiary_id, -- if by_beneficiary
           NULL::text AS beneficiary_type, NULL::text AS beneficiary_id, -- unless by_beneficiary
           CASE WHEN true -- if by_action
                 AND {{features.is_public}} = action_key) -- if hides_internal
                THEN action_key END AS action_key, -- if by_action
           NULL::text AS action_key, -- unless by_action
           ARRAY[attributes ->> (:by_attributes::text[])[1], attributes ->> (:by_attributes::text[])[2], -- if by_attributes
                 attributes ->> (:by_attributes::text[])[3]] AS labels -- if by_attributes
           NULL::text[] AS labels -- unless by_attributes
    FROM (SELECT width_bucket(day, :days::date[]) AS bucket, {{usage.values}}, used, returned FROM usage_days
          WHERE (organization_id, limit_key) = (k.organization_id, k.limit_key)
            AND day >= k.summed_from AND day < (:days::date[])[cardinality(:days::date[])]
          UNION ALL -- if reads_ledger
          SELECT width_bucket(occurred_at, k.edges), {{usage.values}}, used, returned FROM ({{usage.of_rows}}) l -- if reads_ledger
    ) s
    WHERE true
      AND (beneficiary_type, beneficiary_id) = (:beneficiary_type, :beneficiary_id) -- if beneficiary_id
      AND attributes @> :attributes::jsonb -- if attributes
      AND {{ledger.is_seen}} -- if hides_people
      AND {{features.is_public}} = k.limit_key) -- if scope
) s GROUP BY 1, 2, 3, 4, 5

-- name: report
-- A page of each request's groups. A ranking numbers them by their use. Any other report has them in
-- the order of a text that holds the bucket and the values, and which its cursors keep.
SELECT k.position, p.*
FROM ROWS FROM (jsonb_to_recordset(:requests) AS (organization_id uuid, limit_key text, summed_from date,
                                                  edges timestamptz[], starts_at timestamptz, ends_at timestamptz))
     WITH ORDINALITY k (organization_id, limit_key, summed_from, edges, starts_at, ends_at, position),
LATERAL (
    SELECT * FROM (
        SELECT concat(lpad(bucket::text, 4, '0'), jsonb_build_array(beneficiary_type, beneficiary_id, action_key, labels))
                   COLLATE "C" AS place,
               row_number() OVER (ORDER BY used DESC, beneficiary_type, beneficiary_id) AS number, -- if is_ranking
               0::bigint AS number, -- unless is_ranking
               *
        FROM ({{usage.groups}}) g
        WHERE beneficiary_id IS NOT NULL -- if is_ranking
        WHERE used <> 0 OR :with_returns AND returned <> 0 -- unless is_ranking
    ) p WHERE true {{paging.any_page}}
) p

-- name: due
-- Some pools whose days are not all summed.
SELECT organization_id, limit_key FROM unsummed_days WHERE organization_id <> ALL (:skip::uuid[]) LIMIT :size

-- name: left
-- The zone of a pool's organization, and the day before which the pool is unsummed.
SELECT (SELECT time_zone FROM organizations WHERE id = organization_id), before FROM unsummed_days
WHERE (organization_id, limit_key) = (:organization_id, :key)

-- name: piece
-- The span of a pool's latest rows before an instant, and how many those are.
SELECT min(occurred_at), max(occurred_at), count(*) FROM (
    SELECT occurred_at FROM ledger WHERE (organization_id, limit_key) = (:organization_id, :key)
      AND occurred_at < :until ORDER BY occurred_at DESC LIMIT :size) l

-- name: clear
-- Drops a pool's sums between two days, and leaves only the days before the first unsummed.
WITH noted AS (
    UPDATE unsummed_days SET before = :since -- if since
    DELETE FROM unsummed_days -- unless since
    WHERE (organization_id, limit_key) = (:organization_id, :key)
)
DELETE FROM usage_days WHERE (organization_id, limit_key) = (:organization_id, :key) AND day < :before
  AND day >= :since -- if since

-- name: from_ledger
-- The sums of a pool's days, by the ledger. Each of the `edges` begins a day, from `first_day` on.
SELECT :first_day::date + width_bucket(occurred_at, :edges::timestamptz[]) - 1 AS day, {{usage.values}},
       sum(used) AS used, sum(returned) AS returned
FROM (SELECT :organization_id::uuid, :key::text, (:edges::timestamptz[])[1],
             (:edges::timestamptz[])[cardinality(:edges::timestamptz[])]) k (organization_id, limit_key, starts_at, ends_at),
LATERAL ({{usage.of_rows}}) l GROUP BY 1, 2, 3, 4, 5

-- name: fill
-- Stores those sums.
INSERT INTO usage_days (organization_id, limit_key, day, combination, {{usage.values}}, used, returned)
SELECT :organization_id, :key, day, {{usage.combination}}, {{usage.values}}, used, returned FROM ({{usage.from_ledger}}) s

-- name: unsum
-- Has all of an organization's days summed afresh.
INSERT INTO unsummed_days
SELECT DISTINCT c.organization_id, c.limit_key, 'infinity'::date
FROM entitlements e JOIN counters c ON c.entitlement_id = e.id WHERE e.organization_id = :organization_id
ON CONFLICT ON CONSTRAINT unsummed_days_pkey DO UPDATE SET before = excluded.before
