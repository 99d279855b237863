from urllib.parse import parse_qsl, urlsplit

import pytest

from app.db import urls
from app.db.errors import SetupError

BASE = "postgresql://u:hunter2@localhost/db"


def passed_on(query):
    [host] = urls.parse(f"{BASE}?{query}").hosts
    return dict(parse_qsl(urlsplit(host.url).query))


@pytest.fixture
def roots(tmp_path, monkeypatch):
    (file := tmp_path / "roots.pem").touch()
    monkeypatch.setenv("SSL_CERT_FILE", str(file))
    return str(file)


@pytest.mark.parametrize(
    "query",
    [
        "gssencmode=require",
        "require_auth=scram-sha-256",
        "requirepeer=postgres",
        "sslcrldir=crls",
        "sslcertmode=require",
        "hostaddr=127.0.0.1",
        "channel_binding=maybe",
        "channel_binding=require&sslmode=disable",
        "sslrootcert=absent.pem&sslmode=verify-ca",
        "ssl=true&sslmode=prefer",
        "connect_timeout=soon",
        "keepalives_count=1000",
        "target_session_attrs=writer",
    ],
)
def test_a_parameter_that_cannot_be_honoured_is_refused_by_name(query):
    with pytest.raises(SetupError, match=f"URL, {query.partition('=')[0]}") as refusal:
        urls.parse(f"{BASE}?{query}")
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    "password", ["hun/ter2", "hun?ter2", "hun#ter2", "a@hun:ter2", "a@hunter2"]
)
def test_a_password_that_is_not_encoded_is_not_echoed(password):
    with pytest.raises(SetupError, match="percent-encode") as refusal:
        urls.parse(f"postgresql://u:{password}@localhost/db")
    assert "hun" not in str(refusal.value)


def test_a_password_that_looks_like_a_port_is_not_a_hosts_name():
    assert "1234" not in urls.parse("postgresql://u:1234/5@localhost/db").hosts[0].name


def test_settings_and_the_drivers_own_parameters_pass_unchanged():
    query = "search_path=a%2Cb&options=-c%20jit%3Doff&password=a%2Bb%26&sslmode=require"
    assert passed_on(query) == dict(parse_qsl(query))


@pytest.mark.parametrize(
    "query",
    [
        "sslrootcert=system",
        "sslmode=require&sslrootcert=system",
        "sslmode=require&channel_binding=require",
    ],
)
def test_a_demand_to_know_the_server_becomes_full_verification(query, roots):
    assert passed_on(query) == {"sslmode": "verify-full", "sslrootcert": roots}


def test_ssl_true_demands_tls():
    assert passed_on("ssl=true") == {"sslmode": "require"}


def test_a_demand_that_is_not_met_to_the_letter_is_warned_of(roots, monkeypatch):
    assert urls.parse(f"{BASE}?sslrootcert=system").warnings == []
    assert "channel_binding" in urls.parse(f"{BASE}?channel_binding=require").warnings[0]
    assert "sslrootcert" in urls.parse(f"{BASE}?sslrootcert={roots}").warnings[0]
    monkeypatch.setenv("PGGSSENCMODE", "require")
    assert "PGGSSENCMODE" in urls.parse(BASE).warnings[0]


@pytest.mark.parametrize(
    ("url", "environment", "names"),
    [
        ("postgres://u@a:1,[::1]:2,%2Frun/db", {}, ["a:1", "[::1]:2", "/run"]),
        ("postgresql:///db?host=a,b&port=1,2", {}, ["a:1", "b:2"]),
        ("postgresql:///db?host=a,b&port=1", {}, ["a:1", "b:1"]),
        ("postgresql:///db?host=a:1,b:2", {}, ["a:1", "b:2"]),
        ("postgresql:///db", {"PGHOST": "a,b", "PGPORT": "1,2"}, ["a:1", "b:2"]),
    ],
)
def test_hosts_are_told_apart_however_they_are_listed(url, environment, names, monkeypatch):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert [host.name for host in urls.parse(url).hosts] == names
