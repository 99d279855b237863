"""Against a PostgreSQL that takes only TLS and a password."""

import subprocess

import pytest

from app.db.connection import connect
from app.db.errors import SetupError
from tests.support.postgres import postgres

pytestmark = pytest.mark.external
DEMANDS = ["sslrootcert=system", "sslmode=require&channel_binding=require"]


@pytest.fixture(scope="module")
async def secured(tmp_path_factory):
    """The server's port, and its certificate, which is for 127.0.0.1 alone."""
    folder = tmp_path_factory.mktemp("tls")
    request = (
        "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test "
        "-addext subjectAltName=IP:127.0.0.1 -keyout server.key -out server.crt"
    )
    subprocess.run(request.split(), cwd=folder, check=True, capture_output=True)
    async with postgres(15) as server:
        await server.execute("ALTER ROLE postgres PASSWORD 'hunter2'")
        await server.stop()
        for name in ("server.key", "server.crt"):
            server.write(name, (folder / name).read_text())
        server.write("pg_hba.conf", "hostssl all all 127.0.0.1/32 scram-sha-256\n")
        await server.start(ssl="on")
        yield server.port, str(folder / "server.crt")


def url_of(port, query, host="127.0.0.1", password="hunter2"):
    return f"postgresql://postgres:{password}@{host}:{port}/postgres?{query}"


async def refusal(url):
    with pytest.raises(SetupError) as refused:
        async with connect(url):
            pass
    return str(refused.value)


@pytest.mark.parametrize("demand", DEMANDS)
async def test_a_providers_url_serves_as_it_is(secured, spawn, demand):
    port, certificate = secured
    url = url_of(port, f"{demand}&connect_timeout=10&keepalives_idle=5&gssencmode=disable")
    server = await spawn("--database-url", url, env={"SSL_CERT_FILE": certificate})
    assert await server.api.organization()
    assert ("Warning: channel_binding" in server.output) == ("channel_binding" in demand)
    assert "hunter2" not in server.output


@pytest.mark.parametrize("demand", DEMANDS)
async def test_a_server_that_cannot_prove_its_name_is_refused(secured, demand, monkeypatch):
    port, certificate = secured
    assert "certificate verify failed" in await refusal(url_of(port, demand))
    monkeypatch.setenv("SSL_CERT_FILE", certificate)
    assert "Hostname mismatch" in await refusal(url_of(port, demand, "localhost"))


async def test_a_wrong_password_is_named_and_not_shown(secured):
    cause = await refusal(url_of(secured[0], "sslmode=require", password="hunter3"))
    assert "password authentication failed" in cause
    assert "hunter3" not in cause
