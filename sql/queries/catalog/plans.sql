-- name: limit_columns
-- The fields of the PlanLimit `pl`.
pl.key, pl.family, pl.quantity, pl.unit, pl.reset_count, pl.reset_unit, pl.allow_overage,
pl.combine, pl.per_unit, pl.per_beneficiary, pl.rollover_windows, pl.rollover_max,
pl.caps, pl.max_overage, pl.rate_key, pl.rate_quantity, pl.rate_per, pl.follows_calendar

-- name: feature_columns
-- The fields of the PlanFeature `pf`.
pf.key, pf.enabled, pf.number, pf.text, pf.list, pf.combine, pf.per_unit

-- name: conditions
-- The definitions that any version's condition names.
ARRAY(SELECT coalesce(only_with, only_without) FROM plans WHERE coalesce(only_with, only_without) IS NOT NULL)

-- name: issued
-- The versions that a bound caller's organization was, is or will be on.
SELECT unnest(ARRAY[e.plan_id, e.next_plan_id]
              || ARRAY(SELECT plan_id FROM periods WHERE entitlement_id = e.id)
              || ARRAY(SELECT plan_id FROM phases WHERE entitlement_id = e.id))
FROM entitlements e WHERE e.organization_id = :scope

-- name: advertised
-- The versions that any caller may see.
SELECT g.id, g.definition_id, g.base_definition_id FROM plans g JOIN definitions d ON d.id = g.definition_id
WHERE g.is_public AND g.is_latest AND g.is_active AND d.is_active

-- name: visible
-- The versions that a bound caller may see.
{{plans.issued}} UNION ALL SELECT id FROM ({{plans.advertised}}) advertised

-- name: users
-- The entitlements that were, are or will be on the version `g.plan_id`.
SELECT entitlement_id FROM periods WHERE plan_id = g.plan_id
UNION ALL SELECT entitlement_id FROM phases WHERE plan_id = g.plan_id
UNION ALL SELECT id FROM entitlements WHERE plan_id = g.plan_id
UNION ALL SELECT id FROM entitlements WHERE next_plan_id = g.plan_id

-- name: named
-- Every version of the plans that now have a name; for a bound caller, that it knows by it.
SELECT id FROM plans
WHERE lineage_id IN (SELECT lineage_id FROM plans WHERE name_key = :plan_name_key
                       AND is_latest -- unless scope
                       AND id IN ({{plans.issued}}) -- if scope
                    )

-- name: find
-- Plan versions, with their limits and default facets.
SELECT p.*,
       ARRAY(SELECT ROW({{plans.limit_columns}}) FROM plan_limits pl WHERE pl.plan_id = p.id
               AND {{features.is_public}} = pl.key) -- if scope
             ORDER BY pl.position) AS limits,
       (SELECT coalesce(jsonb_object_agg(facet_definition_id, facet_values), '{}')
        FROM plan_facets WHERE plan_id = p.id) AS facets
FROM plans p
WHERE true
  AND p.id = ANY (:ids::uuid[]) -- if ids
  AND p.definition_id = ANY (:definition_ids::uuid[]) -- if definition_ids
  AND p.definition_id = (SELECT id FROM definitions WHERE name_key = :name_key) -- if name_key
  AND p.is_latest -- if latest
  AND p.id IN (SELECT id FROM ({{plans.advertised}}) advertised) -- if advertised
  AND NOT p.is_public -- if private
  AND p.id IN ({{plans.visible}}) -- if scope
ORDER BY
    p.position, (SELECT number FROM plans WHERE id = p.lineage_id), -- if latest
    p.number

-- name: hidden_names
-- The names in the catalog that a bound caller must not learn.
SELECT name FROM definitions WHERE id NOT IN (SELECT p.id {{definitions.visible}})
UNION ALL SELECT name FROM facet_definitions WHERE is_internal
UNION ALL SELECT key FROM features WHERE is_internal

-- name: features
-- The values that some versions give.
SELECT pf.plan_id, {{plans.feature_columns}} FROM plan_features pf
WHERE pf.plan_id = ANY (:ids::uuid[])
  AND {{features.is_public}} = pf.key) -- if scope
ORDER BY pf.position

-- name: contents
-- The catalog's revision, what some versions give, and every feature unless that revision is known.
SELECT revision,
       ARRAY(SELECT ROW(p.id::text, p.only_with::text, p.only_without::text, p.is_trial, p.renewal_mode,
                        ARRAY(SELECT ROW({{plans.feature_columns}}) FROM plan_features pf
                              WHERE pf.plan_id = p.id ORDER BY pf.position),
                        ARRAY(SELECT ROW({{plans.limit_columns}}) FROM plan_limits pl
                              WHERE pl.plan_id = p.id ORDER BY pl.position))
             FROM plans p WHERE p.id = ANY (:ids::uuid[])),
       ARRAY(SELECT ROW(key, type, family, rolls_over, is_internal, low_at, has_caps, pays_in) FROM features
             WHERE revision <> ALL (:known_revisions::uuid[]) ORDER BY key)
FROM catalog

-- name: subscribers
-- How many unrevoked entitlements are on each of some versions.
SELECT (SELECT count(*) FROM entitlements p
        WHERE k.id IN (p.plan_id, p.next_plan_id) AND {{entitlements.plan}} = k.id
          AND NOT {{entitlements.is_revoked}}
          AND p.organization_id = :scope -- if scope
       )
FROM unnest(:ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position

-- name: supersede
-- Makes room for a plan's next version.
UPDATE plans SET is_latest = false WHERE id = :id

-- name: insert
-- Adds one version, with its limits, feature values and default facets.
WITH limits AS (
    INSERT INTO plan_limits SELECT * FROM jsonb_populate_recordset(NULL::plan_limits, :limits)
), given AS (
    INSERT INTO plan_features SELECT * FROM jsonb_populate_recordset(NULL::plan_features, :features)
), noted AS (
    UPDATE features f
    SET family = l.family, rolls_over = f.rolls_over OR l.rollover_windows IS NOT NULL,
        has_caps = f.has_caps OR coalesce(l.caps <> '[]', false),
        pays_in = ARRAY(SELECT DISTINCT k FROM unnest(f.pays_in || l.rate_key) k WHERE k IS NOT NULL),
        plan_ids = f.plan_ids || p.id,
        definition_ids = ARRAY(
            SELECT DISTINCT d FROM unnest(f.definition_ids || p.definition_id || p.base_definition_id) d
            WHERE d IS NOT NULL)
    FROM jsonb_populate_recordset(NULL::plan_limits, :limits::jsonb || :features::jsonb) l,
         jsonb_populate_record(NULL::plans, :row) p
    WHERE f.key = l.key
), facets AS (
    INSERT INTO plan_facets SELECT * FROM jsonb_populate_recordset(NULL::plan_facets, :facets)
)
INSERT INTO plans (id, lineage_id, version, definition_id, name, name_key, description, is_active,
                   is_latest, term_count, term_unit, grace_days, terms_text, max_beneficiaries,
                   policy_id, policy_key, renewal_mode, lead_days, external_policy_key, is_trial,
                   base_definition_id, available_for, requires, excludes, only_with, only_without,
                   is_public, position, metadata)
SELECT id, lineage_id, version, definition_id, name, name_key, description, is_active,
       is_latest, term_count, term_unit, grace_days, terms_text, max_beneficiaries,
       policy_id, policy_key, renewal_mode, lead_days, external_policy_key, is_trial,
       base_definition_id, available_for, requires, excludes, only_with, only_without,
       is_public, position, metadata
FROM jsonb_populate_record(NULL::plans, :row)

-- name: families
-- The family that each of some limit keys already has, and a plan that gave it.
SELECT DISTINCT ON (pl.key) pl.key, pl.family, p.name
FROM plan_limits pl JOIN plans p ON p.id = pl.plan_id
WHERE pl.key = ANY (:keys::text[])

-- name: set_listing
-- Applies to every version.
UPDATE plans SET is_active = :is_active, is_public = :is_public, position = :position, metadata = :metadata
WHERE lineage_id = :lineage_id

-- name: first_use
-- An entitlement that was ever on any version of a plan.
SELECT number FROM entitlements WHERE id = (
    SELECT u.entitlement_id
    FROM (SELECT id AS plan_id FROM plans WHERE lineage_id = :lineage_id) g,
         LATERAL ({{plans.users}}) u
    LIMIT 1)

-- name: first_naming
-- A plan of another definition whose add-on terms or condition name this one.
SELECT name, version FROM plans
WHERE definition_id <> :id AND :id = ANY (base_definition_id || requires || excludes || only_with || only_without)
ORDER BY is_latest DESC LIMIT 1

-- name: delete
-- Removes every version.
DELETE FROM plans WHERE lineage_id = :lineage_id
