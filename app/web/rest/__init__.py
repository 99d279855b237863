"""The REST route, and its OpenAPI document."""
