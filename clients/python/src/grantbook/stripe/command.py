"""The `grantbook-stripe` command."""

import os
import sys
from collections import Counter
from pathlib import Path

import click
import stripe
from tqdm import tqdm

from grantbook.client import Client
from grantbook.stripe.prices import read_prices
from grantbook.stripe.results import NotSynced, Outcome
from grantbook.stripe.syncing import StripeSync

_TIMEOUT_SECONDS = 30


@click.group()
def main() -> None:
    """Makes Grantbook follow Stripe."""


@main.command()
@click.argument("prices", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--dry-run", is_flag=True, help="Say what would be done, and write nothing.")
@click.option("--create-organizations", is_flag=True, help="For paying customers who have none.")
@click.option("--verbose", is_flag=True, help="List every subscription, not only the exceptions.")
def reconcile(prices: Path, dry_run: bool, create_organizations: bool, verbose: bool) -> None:
    """Sync every subscription in Stripe, by the price map in PRICES.

    Set GRANTBOOK_KEY and STRIPE_API_KEY, and GRANTBOOK_URL unless the server is on this machine.
    Exits 1 if any subscription failed. It is safe to stop it, and to run it again.
    """
    stripe.enable_telemetry = False
    stripe_client = stripe.StripeClient(
        _setting("STRIPE_API_KEY"),
        base_addresses={"api": os.environ.get("STRIPE_API_BASE", stripe.DEFAULT_API_BASE)},
        http_client=stripe.RequestsClient(timeout=_TIMEOUT_SECONDS),
    )
    url = os.environ.get("GRANTBOOK_URL", "http://127.0.0.1:8000")
    try:
        with (
            Client(url, _setting("GRANTBOOK_KEY")) as grantbook,
            tqdm(desc="Listing", unit=" subscriptions", disable=None, leave=False) as bar,
        ):

            def show(done: int, total: int | None) -> None:
                if total != bar.total:
                    bar.desc, bar.unit = "Syncing", " steps"
                    bar.reset(total)
                bar.update(done - bar.n)

            results = StripeSync(grantbook, stripe_client, read_prices(prices)).reconcile(
                dry_run=dry_run, create_organizations=create_organizations, on_progress=show
            )
    except (ValueError, NotSynced) as error:
        raise click.ClickException(getattr(error, "message", str(error))) from None

    for outcome in Outcome:
        is_exception = outcome in (Outcome.SKIPPED, Outcome.FAILED)
        for result in results:
            if result.outcome == outcome and (verbose or is_exception or result.warnings):
                click.echo(result)
    counts = Counter(result.outcome for result in results)
    summary = ", ".join(f"{counts[outcome]:,} {outcome}" for outcome in Outcome)
    click.echo(f"Dry run, nothing written: {summary}." if dry_run else f"{summary}.")
    sys.exit(1 if counts[Outcome.FAILED] else 0)


def _setting(name: str) -> str:
    if not (value := os.environ.get(name)):
        raise click.ClickException(f"Set {name}.")
    return value
