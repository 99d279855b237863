"""The `grantbook-stripe` command."""

import os
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click
import stripe
from tqdm import tqdm

from grantbook.client import Client
from grantbook.stripe.prices import read_prices
from grantbook.stripe.results import NotSynced, Outcome, Result
from grantbook.stripe.syncing import StripeSync

_TIMEOUT_SECONDS = 30
_EXCEPTIONS = Outcome.SKIPPED, Outcome.FAILED


_prices = click.argument("prices", type=click.Path(dir_okay=False, path_type=Path))
_dry_run = click.option(
    "--dry-run", is_flag=True, help="Say what would be done, and write nothing."
)


@click.group()
def main() -> None:
    """Makes Grantbook follow Stripe, and bills overage there.

    Set GRANTBOOK_KEY and STRIPE_API_KEY, and GRANTBOOK_URL unless the server is on this machine.
    A command exits 1 if anything failed. It is safe to stop it, and to run it again.
    """


@main.command()
@_prices
@_dry_run
@click.option("--create-organizations", is_flag=True, help="For paying customers who have none.")
@click.option("--verbose", is_flag=True, help="List every subscription, not only the exceptions.")
def reconcile(prices: Path, dry_run: bool, create_organizations: bool, verbose: bool) -> None:
    """Sync every subscription in Stripe, by the price map in PRICES."""
    with (
        _connected(prices) as sync,
        tqdm(desc="Listing", unit=" subscriptions", disable=None, leave=False) as bar,
    ):

        def show(done: int, total: int | None) -> None:
            if total != bar.total:
                bar.desc, bar.unit = "Syncing", " steps"
                bar.reset(total)
            bar.update(done - bar.n)

        results = sync.reconcile(
            dry_run=dry_run, create_organizations=create_organizations, on_progress=show
        )
    _finish(results, [each for each in Outcome if each != Outcome.BILLED], dry_run, verbose)


@main.command()
@_prices
@_dry_run
def bill(prices: Path, dry_run: bool) -> None:
    """Bill the overage that Stripe does not have yet, by the price map in PRICES."""
    with _connected(prices) as sync:
        results = sync.bill(dry_run=dry_run)
    _finish(results, [Outcome.BILLED, *_EXCEPTIONS], dry_run, verbose=True)


@contextmanager
def _connected(prices: Path) -> Iterator[StripeSync]:
    stripe.enable_telemetry = False
    stripe_client = stripe.StripeClient(
        _setting("STRIPE_API_KEY"),
        base_addresses={"api": os.environ.get("STRIPE_API_BASE", stripe.DEFAULT_API_BASE)},
        http_client=stripe.RequestsClient(timeout=_TIMEOUT_SECONDS),
    )
    url = os.environ.get("GRANTBOOK_URL", "http://127.0.0.1:8000")
    try:
        with Client(url, _setting("GRANTBOOK_KEY")) as grantbook:
            yield StripeSync(grantbook, stripe_client, read_prices(prices))
    except (ValueError, NotSynced) as error:
        raise click.ClickException(getattr(error, "message", str(error))) from None


def _finish(results: list[Result], outcomes: list[Outcome], dry_run: bool, verbose: bool) -> None:
    for outcome in outcomes:
        for result in results:
            if result.outcome == outcome and (verbose or outcome in _EXCEPTIONS or result.warnings):
                click.echo(result)
    counts = Counter(result.outcome for result in results)
    summary = ", ".join(f"{counts[outcome]:,} {outcome}" for outcome in outcomes)
    click.echo(f"Dry run, nothing written: {summary}." if dry_run else f"{summary}.")
    sys.exit(1 if counts[Outcome.FAILED] else 0)


def _setting(name: str) -> str:
    if not (value := os.environ.get(name)):
        raise click.ClickException(f"Set {name}.")
    return value
