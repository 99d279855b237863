"""The console: pages for support and sales, each made from GraphQL operations."""
