-- name: columns
-- The fields of Definition, in order.
p.id, p.number, p.name, p.name_key, p.description, p.model_type, p.is_active,
p.allow_multiple_instances, p.default_term_days, p.grant_on_organization_create,
p.starter_plan_name -- unless scope
NULL -- if scope

-- name: visible
-- The definitions `p` that the caller may see: for a bound one, those that it was granted and
-- those that public plans are of, or are added onto.
FROM definitions p
WHERE true
  AND (EXISTS (SELECT FROM entitlements WHERE organization_id = :scope AND definition_id = p.id) -- if scope
       OR EXISTS ({{plans.advertised}} AND p.id IN (g.definition_id, g.base_definition_id))) -- if scope

-- name: find
-- Definitions by id, by name, or all that a new organization starts with.
SELECT {{definitions.columns}} {{definitions.visible}}
  AND p.id = ANY (:ids::uuid[]) -- if ids
  AND p.name_key = ANY (:name_keys::text[]) -- if name_keys
  AND p.grant_on_organization_create AND p.is_active -- if starters

-- name: page
-- A page of definitions.
SELECT {{definitions.columns}} {{definitions.visible}} {{paging.one_page}}

-- name: count
-- How many the caller may see.
SELECT count(*) {{definitions.visible}}

-- name: save
-- Adds a definition, or saves an edit.
INSERT INTO definitions (id, name, name_key, description, model_type, is_active,
                         allow_multiple_instances, default_term_days, grant_on_organization_create,
                         starter_plan_name)
SELECT id, name, name_key, description, model_type, is_active,
       allow_multiple_instances, default_term_days, grant_on_organization_create, starter_plan_name
FROM jsonb_populate_record(NULL::definitions, :row)
ON CONFLICT (id) DO UPDATE
SET name = excluded.name, name_key = excluded.name_key, description = excluded.description,
    model_type = excluded.model_type, is_active = excluded.is_active,
    allow_multiple_instances = excluded.allow_multiple_instances,
    default_term_days = excluded.default_term_days,
    grant_on_organization_create = excluded.grant_on_organization_create,
    starter_plan_name = excluded.starter_plan_name
RETURNING number

-- name: holder_of_several
-- An organization with more than one unrevoked instance.
SELECT o.name, o.id, held.count
FROM (SELECT organization_id, count(*) FROM entitlements
      WHERE definition_id = :id AND revoked_at IS NULL
      GROUP BY organization_id HAVING count(*) > 1 LIMIT 1) held
JOIN organizations o ON o.id = held.organization_id

-- name: set_exclusive
-- Brings a definition's instances under the one-instance index, or out of it.
UPDATE entitlements SET is_exclusive = :is_exclusive WHERE definition_id = :id

-- name: first_use
-- An entitlement, even a revoked one, that keeps a definition from being deleted.
SELECT number FROM entitlements WHERE definition_id = :id ORDER BY number LIMIT 1

-- name: delete
-- Its facet definitions and plans go with it.
DELETE FROM definitions WHERE id = :id
