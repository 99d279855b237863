"""grantbook serve"""

import errno
import gc
import multiprocessing
import os
import shlex
import signal
import socket
import sys
import tempfile
import threading
from contextlib import suppress
from multiprocessing.process import BaseProcess
from typing import Any

import click
import orjson

from app.cli.support import (
    check_url,
    database,
    database_options,
    load_settings,
    on_connection,
    session,
)
from app.db.connection import Connection
from app.db.migrations import migrate
from app.domain.core.errors import Refusal
from app.services import demo
from app.services.identity import keys
from app.services.identity.tokens import MAX_TOKEN_LENGTH
from app.settings import Settings

_WORKER_SETTINGS = "_GRANTBOOK_WORKER_SETTINGS"
_SHORT_KEY = 16
_EXAMPLE = '{"query":"{ organizations(first: 3) { nodes { name externalId } } }"}'


@click.command()
@click.option("--host", help="Address to listen on. [env: GRANTBOOK_HOST; default: 127.0.0.1]")
@click.option(
    "--port", metavar="PORT", help="Port to listen on. [env: GRANTBOOK_PORT; default: 8000]"
)
@click.option("--workers", metavar="N", help="Processes. [env: GRANTBOOK_WORKERS; default: 1]")
@database_options
@click.option(
    "--demo/--no-demo",
    default=None,
    help="Load sample data if the database is empty. [env: GRANTBOOK_DEMO]",
)
def serve(**flags: Any) -> None:
    """Migrate the database and serve the API."""
    settings = load_settings(**flags)
    for replica_url in settings.replica_urls:
        check_url(replica_url)
    # A signal is the normal way for this command to end.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with (
        suppress(KeyboardInterrupt),
        _listen(settings) as listener,
        database(settings, supervise=True) as url,
    ):
        new_key = on_connection(url, lambda connection: _prepare(connection, settings))
        listener.listen(2048)
        _greet(settings, listener.getsockname()[1], new_key)
        _run(settings.model_copy(update={"database_url": url}), listener)


def _listen(settings: Settings) -> socket.socket:
    """Binds before anything else starts, so that a busy port is reported at once."""
    listener = socket.socket(socket.AF_INET6 if ":" in settings.host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((settings.host, settings.port))
    except (OSError, TypeError) as error:
        listener.close()
        cause = getattr(error, "strerror", None) or str(error)
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            cause = "the port is in use; choose another with --port"
        raise click.ClickException(
            f"Cannot listen on {settings.host}:{settings.port}: {cause}."
        ) from None
    return listener


async def _prepare(connection: Connection, settings: Settings) -> str | None:
    await migrate(connection)
    admin = session(connection)
    if settings.demo:
        # Refused when a server that started at the same moment is loading it.
        with suppress(Refusal):
            await demo.load_if_empty(admin.runtime)
    return None if settings.admin_key else await keys.create_first_admin(admin)


def _greet(settings: Settings, port: int, new_key: str | None) -> None:
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}/graphql"
    folder = settings.data_dir.expanduser().resolve()
    console = f"  Console:   {url.removesuffix('graphql')}console\n"
    if new_key:
        key, about_key = new_key, f"{new_key}\n             Save it now: it is shown only once."
    elif settings.admin_key:
        key, about_key = "$GRANTBOOK_ADMIN_KEY", "the one in GRANTBOOK_ADMIN_KEY"
        if len(settings.admin_key) < _SHORT_KEY:
            about_key += ", which is short enough to guess"
    else:
        where = (
            "--database-url URL"
            if settings.database_url
            else f"--data-dir {shlex.quote(str(folder))}"
        )
        command = sys.argv[0] if sys.argv[0].endswith("grantbook") else "grantbook"
        make = f"{shlex.quote(command)} keys create --name admin --role ADMIN {where}"
        key = "$KEY"
        about_key = f"shown at the first start. To make another:\n             KEY=$({make})"
    click.echo(
        f"Grantbook is serving {url}{' (open it for GraphiQL)' if settings.introspection else ''}\n"
        f"{console if settings.console else ''}"
        f"  Database:  {'external' if settings.database_url else f'embedded, in {folder}'}\n"
        f"  Admin key: {about_key}\n"
        "  Try:\n"
        f'    curl {url} -H "Authorization: Bearer {key}" '
        f"-H 'Content-Type: application/json' -d '{_EXAMPLE}'"
    )


def _run(settings: Settings, listener: socket.socket) -> None:
    # websockets reads this on import. Its default would refuse a long token in a handshake.
    os.environ.setdefault("WEBSOCKETS_MAX_LINE_LENGTH", str(2 * MAX_TOKEN_LENGTH))
    import uvicorn

    from app.web.process import logs
    from app.web.process.http_protocol import HttpProtocol
    from app.web.process.socket_protocol import SocketProtocol
    from app.web.process.workers import Workers

    logs.configure(settings)
    os.environ[_WORKER_SETTINGS] = settings.model_dump_json()
    config = uvicorn.Config(
        f"{__name__}:worker_app",
        factory=True,
        workers=settings.workers,
        log_config=None,
        log_level="warning",
        access_log=False,
        server_header=False,
        proxy_headers=False,
        http=HttpProtocol,
        ws=SocketProtocol,
        ws_ping_interval=settings.socket_ping_interval_seconds,
        ws_ping_timeout=settings.socket_ping_timeout_seconds,
        ws_max_size=settings.max_body_bytes,
        ws_per_message_deflate=False,
        timeout_keep_alive=settings.keep_alive_seconds,
        timeout_graceful_shutdown=int(settings.request_timeout_seconds) + 1,
    )
    if settings.workers == 1:
        uvicorn.Server(config).run([listener])
        return
    with tempfile.TemporaryDirectory(prefix="grantbook-metrics-") as folder:
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
        Workers(config, [listener]).run()


def worker_app() -> Any:
    """Builds the application in each process that serves."""
    from app.web.application import create_app
    from app.web.process import logs

    values = orjson.loads(os.environ.pop(_WORKER_SETTINGS))
    settings = Settings(**values)
    logs.configure(settings)
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    app = create_app(settings)
    # What exists now lives for good, so the collector need not walk it on every pass.
    gc.freeze()
    return app


def _exit_with(parent: BaseProcess) -> None:
    """Otherwise the workers of a killed server would keep its port from the next one."""
    parent.join()
    os.kill(os.getpid(), signal.SIGTERM)
