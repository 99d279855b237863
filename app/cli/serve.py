"""grantbook serve"""

import errno
import gc
import multiprocessing
import os
import signal
import socket
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.process import BaseProcess
from types import FrameType
from typing import Any

import click
import orjson

from app.cli import stopping
from app.cli.databases import (
    check_url,
    database_options,
    existing_or_new,
    on_connection,
    session,
)
from app.cli.greeting import Greeting
from app.cli.support import load_settings
from app.db.connection import Connection
from app.db.migrations import is_blank, migrate
from app.domain.core.callers import COMMAND_LINE
from app.domain.core.errors import Refusal
from app.services import demo, sandbox
from app.services.core.session import Runtime, Session
from app.services.events import webhooks
from app.services.identity import keys
from app.services.identity.tokens import MAX_TOKEN_LENGTH
from app.settings import Settings

_WORKER_SETTINGS = "_GRANTBOOK_WORKER_SETTINGS"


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
@click.option(
    "--sandbox",
    is_flag=True,
    default=None,
    help="Make an empty database a sandbox, whose clock moves. [env: GRANTBOOK_SANDBOX]",
)
def serve(**flags: Any) -> None:
    """Migrate the database and serve the API."""
    settings = load_settings(**flags)
    for replica_url in settings.replica_urls:
        check_url(replica_url)
    # A signal is the normal way for this command to end.
    stopping.exit_on_sigterm(0)
    with (
        suppress(KeyboardInterrupt),
        _listen(settings) as listener,
        existing_or_new(settings, supervise=True) as url,
    ):
        greeting = on_connection(url, lambda connection: _prepare(connection, settings))
        listener.listen(2048)
        click.echo(greeting.text(listener.getsockname()[1]))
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


async def _prepare(connection: Connection, settings: Settings) -> Greeting:
    if settings.sandbox and not await is_blank(connection):
        await sandbox.require_markable(Session(Runtime(connection), COMMAND_LINE))
    await migrate(connection)
    if settings.sandbox:
        await sandbox.mark(await session(connection))
    admin = await session(connection)
    if settings.demo:
        # Refused when a server that started at the same moment is loading it.
        with suppress(Refusal):
            async with connection.transaction():
                await demo.load_if_empty(admin.runtime)
    sandbox_now = admin.now if admin.runtime.is_sandbox else None
    greeting = Greeting(settings, len(await webhooks.paused(admin)), sandbox_now)
    if not settings.admin_key:
        # A key that cannot be handed over is not kept, so the next start tries again.
        with suppress(OSError):
            async with connection.transaction():
                if secret := await keys.create_first_admin(admin):
                    greeting.hand_over(secret)
    return greeting


def _run(settings: Settings, listener: socket.socket) -> None:
    # websockets reads this on import. Its default would refuse a long token in a handshake.
    os.environ.setdefault("WEBSOCKETS_MAX_LINE_LENGTH", str(2 * MAX_TOKEN_LENGTH))
    import uvicorn
    import uvloop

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
        # Unlike uvicorn's `run`, this does not wait for a task that outlives its cancellation.
        uvloop.new_event_loop().run_until_complete(uvicorn.Server(config).serve([listener]))
        return
    with tempfile.TemporaryDirectory(prefix="grantbook-metrics-") as folder:
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
        Workers(config, [listener], _seconds_to_stop(settings) + 1).run()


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
    _on_stop_signal(app.state.end_waits, _seconds_to_stop(settings))
    # What exists now lives for good, so the collector need not walk it on every pass.
    gc.freeze()
    return app


def _seconds_to_stop(settings: Settings) -> float:
    return settings.request_timeout_seconds + stopping.WIND_DOWN_SECONDS


def _on_stop_signal(end_waits: Callable[[], None], seconds: float) -> None:
    """Goes ahead of uvicorn's handler, which then lets the requests in flight finish."""
    drain: Any = signal.getsignal(signal.SIGTERM)

    def begin(number: int, frame: FrameType | None) -> None:
        stopping.set_deadline(seconds)
        end_waits()
        drain(number, frame)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, begin)


def _exit_with(parent: BaseProcess) -> None:
    """Otherwise the workers of a killed server would keep its port from the next one."""
    parent.join()
    os.kill(os.getpid(), signal.SIGTERM)
