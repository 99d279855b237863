"""The feed and webhooks."""
