-- name: limit_columns
-- The fields of the PlanLimit `pl`.
pl.key, pl.family, pl.quantity, pl.unit, pl.reset_count, pl.reset_unit, pl.allow_overage

-- name: find
-- Plan versions by their own ids or by their definitions', with their limits and default facets.
-- A bound caller sees the versions that it was issued.
SELECT p.*,
       ARRAY(SELECT ROW({{plans.limit_columns}})
             FROM plan_limits pl WHERE pl.plan_id = p.id ORDER BY pl.position) AS limits,
       (SELECT coalesce(jsonb_object_agg(facet_definition_id, facet_values), '{}')
        FROM plan_facets WHERE plan_id = p.id) AS facets
FROM plans p
WHERE p.id = ANY (:ids::uuid[]) -- if ids
WHERE p.definition_id = ANY (:definition_ids::uuid[]) -- if definition_ids
  AND p.id IN (SELECT r.plan_id FROM entitlements e JOIN periods r ON r.entitlement_id = e.id -- if scope
               WHERE e.organization_id = :scope) -- if scope
ORDER BY p.number

-- name: supersede
-- Makes room for a plan's next version.
UPDATE plans SET is_latest = false WHERE id = :id

-- name: insert
-- Adds one version, with its limits and default facets.
WITH limits AS (
    INSERT INTO plan_limits SELECT * FROM jsonb_populate_recordset(NULL::plan_limits, :limits)
), facets AS (
    INSERT INTO plan_facets SELECT * FROM jsonb_populate_recordset(NULL::plan_facets, :facets)
)
INSERT INTO plans (id, lineage_id, version, definition_id, name, name_key, description, is_active,
                   is_latest, term_count, term_unit, grace_days, terms_text, max_beneficiaries,
                   policy_id, policy_key, renewal_mode, lead_days, external_policy_key)
SELECT id, lineage_id, version, definition_id, name, name_key, description, is_active,
       is_latest, term_count, term_unit, grace_days, terms_text, max_beneficiaries,
       policy_id, policy_key, renewal_mode, lead_days, external_policy_key
FROM jsonb_populate_record(NULL::plans, :row)

-- name: families
-- The family that each of some limit keys already has, and a plan that gave it.
SELECT DISTINCT ON (pl.key) pl.key, pl.family, p.name
FROM plan_limits pl JOIN plans p ON p.id = pl.plan_id
WHERE pl.key = ANY (:keys::text[])

-- name: set_active
-- Applies to every version.
UPDATE plans SET is_active = :is_active WHERE lineage_id = :lineage_id

-- name: first_use
-- An entitlement that was ever on any version of a plan.
SELECT e.number
FROM plans p JOIN periods r ON r.plan_id = p.id JOIN entitlements e ON e.id = r.entitlement_id
WHERE p.lineage_id = :lineage_id
LIMIT 1

-- name: delete
-- Removes every version.
DELETE FROM plans WHERE lineage_id = :lineage_id
