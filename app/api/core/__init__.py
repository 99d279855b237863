"""What every subject stands on: the context, field shorthands, paging and shared types."""
