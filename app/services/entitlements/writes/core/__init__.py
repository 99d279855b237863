"""What those calls share: loading an entitlement, changing it and storing it."""
