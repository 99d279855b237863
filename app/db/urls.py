"""Reads a database URL as libpq would, and leaves for asyncpg only what asyncpg understands.

asyncpg sends a parameter that it does not know to the server as a setting. That is right for
`search_path`, and wrong for libpq's own parameters. No message here quotes the URL.
"""

import os
import re
import socket
import ssl
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote, urlencode

from app.db.errors import SetupError

_URL = re.compile(
    r"(?P<start>postgres(?:ql)?://(?:[^@/?#]*@)?)(?P<hosts>[^/?#]*)(?P<path>[^?#]*)"
    r"(?:\?(?P<query>[^#]*))?(?:#.*)?",
    re.IGNORECASE,
)
_HOST = re.compile(r"(?:\[[^\]@]+\]|[^:@\[\]]*)(?::(?P<port>[0-9]{0,5}))?")
_MALFORMED = (
    "The database URL is malformed. Write postgresql://user:password@host:port/name?key=value, "
    "and percent-encode any of @ / ? # & in the password."
)
_ROLES = ("any", "read-write", "primary", "read-only", "standby", "prefer-standby")
_ENCRYPTED = ("require", "verify-ca", "verify-full")
# What the driver cannot do, and the values that do not demand it.
_UNSUPPORTED = {
    "gssencmode": ("disable", "prefer"),
    "gssdelegation": ("0",),
    "hostaddr": (),
    "load_balance_hosts": ("disable",),
    "min_protocol_version": ("3.0",),
    "require_auth": (),
    "requirepeer": (),
    "sslcertmode": ("allow",),
    "sslcrldir": (),
    "sslkeylogfile": (),
    "sslsni": ("1",),
}
_WITHOUT_EFFECT = ("fallback_application_name", "max_protocol_version", "sslcompression")
_UNREAD_VARIABLES = {
    "PGCHANNELBINDING": ("disable", "prefer"),
    "PGGSSENCMODE": ("disable", "prefer"),
    "PGREQUIREAUTH": (),
    "PGREQUIREPEER": (),
}
# The option's name in `socket`, its default, and the most that Linux takes.
_TCP_OPTIONS = {
    "keepalives_idle": ("TCP_KEEPIDLE", 30, 32_767),
    "keepalives_interval": ("TCP_KEEPINTVL", 10, 32_767),
    "keepalives_count": ("TCP_KEEPCNT", 3, 127),
    "tcp_user_timeout": ("TCP_USER_TIMEOUT", 0, 2**31 - 1),
}


class Host(NamedTuple):
    name: str  # Safe to log.
    url: str


@dataclass(frozen=True, repr=False)
class Target:
    hosts: list[Host]
    role: str | None
    connect_timeout_seconds: int | None
    socket_options: list[tuple[int, int, int]]
    application_name: str | None
    warnings: list[str]


def parse(url: str) -> Target:
    if not (parts := _URL.fullmatch(url.strip())):
        raise SetupError(_MALFORMED)
    try:
        given = dict(parse_qsl(parts["query"] or "", strict_parsing=True))
    except ValueError:
        raise SetupError(_MALFORMED) from None
    _refuse_unsupported(given)
    warnings = [
        f"{name} is not read, so its demand is not met."
        for name, harmless in _UNREAD_VARIABLES.items()
        if os.environ.get(name, "") not in ("", *harmless)
    ]
    warnings += _settle_tls(given, unquote(parts["hosts"]) or _listed_hosts(given))
    _check_files(given)
    role = given.pop("target_session_attrs", os.environ.get("PGTARGETSESSIONATTRS") or None)
    if role not in (None, *_ROLES):
        raise _refused("target_session_attrs", f"must be one of {', '.join(_ROLES)}")
    timeout = _take_number(given, "connect_timeout", 86_400)
    options = _take_socket_options(given)
    hosts = _hosts(parts, given)
    return Target(hosts, role, timeout or None, options, given.get("application_name"), warnings)


def _refused(name: str, problem: str) -> SetupError:
    return SetupError(f"In the database URL, {name} {problem}.")


def _refuse_unsupported(given: dict[str, str]) -> None:
    for name, harmless in _UNSUPPORTED.items():
        if given.pop(name, None) not in (None, *harmless):
            allowed = f"is supported only as {' or '.join(harmless)}"
            raise _refused(name, allowed if harmless else "is not supported")
    for name in _WITHOUT_EFFECT:
        given.pop(name, None)


def _take_number(given: dict[str, str], name: str, most: int) -> int | None:
    if (text := given.pop(name, None)) is None:
        return None
    if not re.fullmatch("[0-9]{1,10}", text) or int(text) > most:
        raise _refused(name, f"must be a whole number from 0 to {most}")
    return int(text)


def _take_socket_options(given: dict[str, str]) -> list[tuple[int, int, int]]:
    is_on = _take_number(given, "keepalives", 1) != 0
    options = [(socket.SOL_SOCKET, socket.SO_KEEPALIVE, int(is_on))]
    for name, (option, default, most) in _TCP_OPTIONS.items():
        value = _take_number(given, name, most) or default
        if value and hasattr(socket, option):
            options.append((socket.IPPROTO_TCP, getattr(socket, option), value))
    return options


def _settle_tls(given: dict[str, str], hosts: str) -> list[str]:
    """Rewrites the TLS parameters, and returns a warning for each that is not met to the letter."""
    for name, on, off in (("ssl", "true", "false"), ("requiressl", "1", "0")):
        if (value := given.pop(name, off)) not in (on, off):
            raise _refused(name, f"must be {on} or {off}")
        if value == on and given.setdefault("sslmode", "require") not in _ENCRYPTED:
            raise _refused(name, "demands TLS, and sslmode does not")
    mode = given.get("sslmode") or os.environ.get("PGSSLMODE")
    roots = given.get("sslrootcert") or os.environ.get("PGSSLROOTCERT")
    binding = given.pop("channel_binding", "prefer")
    if binding not in ("disable", "prefer", "require"):
        raise _refused("channel_binding", "must be one of disable, prefer, require")
    if binding == "require":
        if mode == "disable" or any(host.startswith("/") for host in hosts.split(",")):
            raise _refused("channel_binding=require", "needs TLS")
        # Both keep out a machine in the middle, and asyncpg can do only this one.
        roots = _system_roots() if roots in (None, "", "system") else roots
        given.update(sslmode="verify-full", sslrootcert=str(roots))
        return [
            "channel_binding=require is not supported. In its place the database's certificate "
            "and name are verified, as with sslmode=verify-full."
        ]
    if roots == "system" and (mode in _ENCRYPTED or (not mode and "sslrootcert" in given)):
        # Anyone can get a certificate from a public authority, so the name must be checked too.
        given.update(sslmode="verify-full", sslrootcert=_system_roots())
    elif roots and mode in (None, "allow", "prefer") and "service" not in given:
        return ["sslrootcert is not checked unless sslmode is require, verify-ca or verify-full."]
    return []


def _check_files(given: dict[str, str]) -> None:
    """The `ssl` module's own error names neither the file nor what it was for."""
    if given.get("sslmode") in _ENCRYPTED:
        for name in ("sslrootcert", "sslcrl", "sslcert"):
            if name in given and not os.access(given[name], os.R_OK):
                raise _refused(name, f"names a file that cannot be read: {given[name]}")


def _system_roots() -> str:
    if not (file := ssl.get_default_verify_paths().cafile):
        problem = "needs the system's bundle of certificates: install it, or set SSL_CERT_FILE"
        raise _refused("sslrootcert=system", problem)
    return file


def _listed_hosts(given: dict[str, str]) -> str:
    return given.get("host") or ("" if "service" in given else os.environ.get("PGHOST", ""))


def _hosts(parts: re.Match[str], given: dict[str, str]) -> list[Host]:
    """A URL for each host, so that each can have its own timeout."""

    def host(name: str, address: str, **changes: str) -> Host:
        query = urlencode(given | changes)
        # A late @ may end a password that was not encoded, and `name` is then part of it.
        is_safe = "@" in parts["start"] or "@" not in parts.string
        url = f"{parts['start']}{address}{parts['path']}?{query}"
        return Host(name if is_safe and name else "the host", url)

    if parts["hosts"]:
        addresses = parts["hosts"].split(",")
        for address in addresses:
            if not address or not (found := _HOST.fullmatch(address)):
                raise SetupError(_MALFORMED)
            if int(found["port"] or 0) > 65_535:
                raise SetupError(_MALFORMED)
        ports = _ports(os.environ.get("PGPORT", ""), len(addresses))
        return [
            host(unquote(each), f"{each}:{port}" if port and not _has_port(each) else each)
            for each, port in zip(addresses, ports, strict=True)
        ]
    names = _listed_hosts(given).split(",")
    if len(names) == 1:
        return [host(names[0], "")]
    if "" in names:
        raise _refused("host", "has an empty entry")
    ports = _ports(given.get("port") or os.environ.get("PGPORT", ""), len(names))
    hosts = []
    for name, port in zip(names, ports, strict=True):
        if port and ("port" in given or not _has_port(name)):
            hosts.append(host(f"{name}:{port}", "", host=name, port=port))
        else:
            hosts.append(host(name, "", host=name))
    return hosts


def _has_port(address: str) -> bool:
    return ":" in address.rpartition("]")[2]


def _ports(listed: str, count: int) -> list[str]:
    ports = listed.split(",")
    if len(ports) not in (1, count):
        raise _refused("port", "must be one number, or one for each host")
    return ports * (count // len(ports))
