import os
import shutil
import tempfile
from pathlib import Path

import click

from app.db.embedded import embedded
from bench import (
    catalog,
    ceilings,
    clients,
    console,
    features,
    history,
    imports,
    invoicing,
    lists,
    metering,
    migration,
    refusals,
    requests,
    spending,
    storage,
    subscribers,
    tracing,
)
from bench.harness import Options

PARTS = {
    "reads": requests.reads,
    "writes": requests.writes,
    "latency": requests.latency,
    "features": features.checks,
    "catalog": catalog.run,
    "refusals": refusals.run,
    "migration": migration.run,
    "metering": metering.run,
    "spending": spending.run,
    "reports": invoicing.reports,
    "attributes": invoicing.attributes,
    "midnight": invoicing.midnight,
    "history": history.run,
    "scale": requests.scale,
    "lists": lists.run,
    "ledger": requests.ledger,
    "memory": requests.memory,
    "limits": ceilings.run,
    "subscribers": subscribers.run,
    "clients": clients.run,
    "storage": storage.run,
    "console": console.run,
    "home": console.home,
    "tracing": tracing.run,
    "import": imports.run,
}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--organizations", default=10_000, show_default=True)
@click.option("--seconds", default=2, show_default=True, help="The length of each run.")
@click.option("--rounds", default=5, show_default=True)
def main(parts: tuple[str, ...], organizations: int, seconds: int, rounds: int) -> None:
    """Runs the named parts, or all, on a throwaway embedded database."""
    if missing := [tool for tool in ("wrk", "npm") if not shutil.which(tool)]:
        raise click.ClickException(f"Install {' and '.join(missing)} first.")
    with tempfile.TemporaryDirectory() as folder, embedded(Path(folder)) as url:
        # Or the clients would pick a folder in the developer's home.
        os.environ["XDG_STATE_HOME"] = folder
        print("| Workload | Grantbook | Against | Ratio | Target |\n|---|---|---|---|---|")
        for name in parts or PARTS:
            PARTS[name](Options(url, organizations, seconds, rounds))


main()
