-- A plan may give nothing unless the organization has, or lacks, an instance of another definition.
ALTER TABLE plans
    ADD only_with    uuid REFERENCES definitions,
    ADD only_without uuid REFERENCES definitions,
    ADD CHECK (num_nonnulls(only_with, only_without, base_definition_id) <= 1),
    ADD CHECK (definition_id <> coalesce(only_with, only_without));
CREATE INDEX plans_conditions ON plans (coalesce(only_with, only_without))
    WHERE coalesce(only_with, only_without) IS NOT NULL;

-- A name, because a definition is made before its plans.
ALTER TABLE definitions ADD starter_plan_name text;
