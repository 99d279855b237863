"""An app as the last release's guide shows it."""

import sys

from grantbook import Client

ACME = "external:acme"
with Client(*sys.argv[1:]) as client:
    print(client.check(ACME, "sso").reason)
    pro = client.grant(ACME, "Pro", plan="Standard")
    print(client.check(ACME, "sso").reason, client.consume(ACME, "credits", 10).balance.available)
    with client.reserve(ACME, "credits", 20) as hold:
        print(hold.commit(5).balance.available)
    client.track(ACME, "credits", 3)
    client.flush()
    client.renew(pro.id)
    with Client(sys.argv[1], client.create_token(ACME).token) as page:
        print(page.check(ACME, "credits").balance.available)
    client.revoke(pro.id)
    print(client.check(ACME, "sso").reason)
