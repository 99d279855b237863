from contextlib import asynccontextmanager
from urllib.parse import urlsplit


@asynccontextmanager
async def outage(cluster, database_url):
    """Cuts every connection to one test's database, and refuses new ones."""
    name = urlsplit(database_url).path[1:]
    await cluster.admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
    try:
        await cluster.admin.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1", name
        )
        yield
    finally:
        await cluster.admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
