"""`grantbook import` against a plain COPY of the rows that it produces."""

import subprocess
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from app.domain.transfer import Record, RecordFacet
from app.files import formats
from bench.harness import GRANTBOOK, Options, new_database, peak_megabytes, psql, row, verdict

_TABLES = "organizations definitions facet_definitions entitlements periods facet_instances events"
_FACETS = ["Modules", "Region", "Tier"]


def _records(count: int) -> Iterator[Record]:
    for n in range(count):
        start = date(2026, 1, 1) + timedelta(days=n % 300)
        yield Record(
            row=n,
            organization=f"Customer {n // 10}",
            external_id=f"crm-{n // 10}",
            entitlement=f"Feature {n % 10}",
            start_date=start,
            end_date=start + timedelta(days=3650),
            notes=f"Order {n}",
            facets=[RecordFacet(name, [f"value-{n % 7}", "extra"], 0) for name in _FACETS],
        )


def _timed(*command: object) -> tuple[float, float, str]:
    """Its seconds, peak megabytes and output. The peak from `wait4` would include ours."""
    with tempfile.TemporaryFile("w+") as output:
        began, peak = time.perf_counter(), 0.0
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=output)
        while process.poll() is None:
            peak = max(peak, peak_megabytes(process.pid))
            time.sleep(0.05)
        output.seek(0)
        return time.perf_counter() - began, peak, output.read()


def _import(options: Options, folder: Path, kind: str, count: int) -> tuple[str, float, float]:
    """The database, the seconds and the peak megabytes of a whole run of the command."""
    with (file := folder / f"rows.{kind}").open("wb") as target:
        formats.write(kind, _records(count), _FACETS, target)
    url = new_database(options.cluster_url)
    seconds, megabytes, said = _timed(
        *GRANTBOOK, "import", file, "--create-definitions", "--database-url", url
    )
    if psql(url, "-c", "SELECT count(*) FROM entitlements") != str(count):
        raise SystemExit(f"The import failed: {said}")
    return url, seconds, megabytes


def _copy(options: Options, folder: Path, source: str) -> float:
    """Into the same tables, with their indexes and keys, in one transaction."""
    for table in _TABLES.split():
        psql(source, "-c", f"\\copy {table} TO '{folder / table}'")
    url = new_database(options.cluster_url)
    loads = [f"--command=\\copy {table} FROM '{folder / table}'" for table in _TABLES.split()]
    began = time.perf_counter()
    psql(url, "--single-transaction", *loads)
    return time.perf_counter() - began


def _too_many(options: Options, folder: Path) -> None:
    with (file := folder / "long.csv").open("w") as target:
        target.write("external_id,entitlement,notes\n")
        target.writelines(f"crm-{n:07},Feature 1,Order 1182\n" for n in range(3_000_000))
    url = new_database(options.cluster_url)
    seconds, megabytes, said = _timed(*GRANTBOOK, "import", file, "--database-url", url)
    if "GRANTBOOK_MAX_IMPORT_ROWS" not in said:
        raise SystemExit("The file was not refused for its rows.")
    result = f"refused in {seconds:.1f} s, {megabytes:.0f} MB"
    row(f"Import 3,000,000 rows, {file.stat().st_size / 1e6:.0f} MB", result, "", "", "")


def run(options: Options) -> None:
    count = options.organizations * 10
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _too_many(options, folder)
        _, quarter, _ = _import(options, folder, "csv", count // 4)
        for kind in ("csv", "xlsx", "json"):
            url, seconds, megabytes = _import(options, folder, kind, count)
            copy = _copy(options, folder, url)
            met = verdict(seconds <= 10 * copy and megabytes < 500)
            ours, label = f"{seconds:.1f} s, {megabytes:.0f} MB", f"Import {count:,} rows of {kind}"
            row(label, ours, f"COPY: {copy:.1f} s", f"{seconds / copy:.2f}", f"10, 500 MB {met}")
            if kind == "csv":
                against, growth = f"a quarter of them: {quarter:.1f} s", seconds / quarter / 4
                row(
                    "Import, time for each row",
                    f"{seconds:.1f} s",
                    against,
                    f"{growth:.2f}",
                    "about 1",
                )
