"""Pure functions only: nothing here opens a socket."""

from datetime import UTC, datetime

import pytest

from app.domain.core.errors import Refusal
from app.domain.events.webhooks import (
    asked_wait,
    check_event_types,
    check_url,
    is_public,
    request_target,
)

PUBLIC = "93.184.216.34 172.32.0.1 2606:2800:220:1::1 ::ffff:93.184.216.34 64:ff9b::5db8:d822"
NOT_PUBLIC = """127.0.0.1 127.9.9.9 0.0.0.0 10.0.0.1 172.16.0.1 192.168.1.1 169.254.169.254
    100.64.0.1 192.0.0.192 198.18.0.1 224.0.0.1 255.255.255.255 :: ::1 fe80::1 fe80::1%eth0 fc00::1
    fec0::1 ff02::1 ::ffff:127.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:7f00:1:: 2001::1 2001:db8::1"""


def test_only_addresses_on_the_public_internet_are_public():
    assert all(map(is_public, PUBLIC.split()))
    assert list(filter(is_public, NOT_PUBLIC.split())) == []


@pytest.mark.parametrize(
    "url", ["http://10.0.0.1/", "https://[::1]:8443/", "http://app.LOCALHOST./"]
)
def test_a_private_url_needs_the_setting(url):
    assert check_url(url, allow_private=True) == url
    with pytest.raises(Refusal, match="ALLOW_PRIVATE"):
        check_url(url, allow_private=False)


@pytest.mark.parametrize(
    "url",
    ["", "example.com", "file:///etc/passwd", "https://", "https://a:x/", "https://a/\r\nb: c"],
)
def test_what_is_no_http_url_is_refused(url):
    with pytest.raises(Refusal, match="url"):
        check_url(url, allow_private=True)


@pytest.mark.parametrize("types", [[], ["entitlement.revoke"], ["*"], ["nothing.*"]])
def test_a_filter_that_could_match_nothing_is_refused(types):
    with pytest.raises(Refusal, match="eventTypes"):
        check_event_types(types)


@pytest.mark.parametrize(
    ("header", "seconds"),
    [
        ("120", 120),
        (" 1.5 ", 1.5),
        ("9" * 5000, 86_400),
        ("Wed, 10 Mar 2027 12:10:00 GMT", 600),
        ("Wednesday, 10-Mar-27 12:10:00 GMT", 600),
        ("Wed Mar 10 12:10:00 2027", 600),
        ("Fri, 31 Dec 9999 23:59:59 -2300", 86_400),
        ("Wed, 10 Mar 2027 11:00:00 GMT", 0),
        ("Wed, 99 Mar 99999999999999999999 12:10:00 GMT", 0),
        *((nonsense, 0) for nonsense in ("", "-5", "nan", "soon", "²")),
    ],
    ids=lambda value: str(value)[:40],
)
def test_retry_after_is_seconds_or_a_date_and_at_most_a_day(header, seconds):
    assert asked_wait(header, datetime(2027, 3, 10, 12, tzinfo=UTC)).total_seconds() == seconds


@pytest.mark.parametrize(
    ("written", "sent"),
    [
        ("", "/"),
        ("?a=%2f+%2B#fragment", "/?a=%2f+%2B"),
        ("//a%3Ab/%7E/", "//a%3Ab/%7E/"),
        ("/é?off=5%&b={1}", "/%C3%A9?off=5%25&b=%7B1%7D"),
        ("/../a/./b/../c/..?d=/../", "/a/?d=/../"),
    ],
)
def test_a_url_keeps_its_escapes_and_gains_those_that_it_needs(written, sent):
    assert request_target(f"https://example.invalid{written}") == sent
