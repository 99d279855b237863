"""The feed, its subscribers and webhooks."""
