"""The links that many types have, so that each has one name and one meaning."""

from typing import Any

from app.api.core.fields import later, optional, related
from app.services.catalog import reads as catalog
from app.services.organizations import reads as organizations

DEFINITION = later("catalog.definitions", "EntitlementDefinition")
ORGANIZATION = later("organizations", "Organization")


def definition_link(description: str, key: str = "definition_id") -> Any:
    return related(DEFINITION, description, catalog.definitions, key)


def organization_link(key: str = "organization_id") -> Any:
    description = "The organization, as it is now. Null if there is none."
    return related(optional(ORGANIZATION), description, organizations.by_ids, key)


def facet_definition_link() -> Any:
    target = later("catalog.facets", "FacetDefinition")
    return related(target, "The facet.", catalog.facet_definitions, "facet_definition_id")


def feature_link(key: str = "key") -> Any:
    description = "The catalog's entry for the key. Null if the caller can see none."
    return related(
        optional(later("catalog.features", "Feature")), description, catalog.features, key
    )
