"""Makes Grantbook follow Stripe's subscriptions. Install `grantbook-client[stripe]`."""

from grantbook.stripe.prices import Prices, read_prices
from grantbook.stripe.results import NotSynced, Outcome, Result
from grantbook.stripe.syncing import StripeSync

__all__ = ["NotSynced", "Outcome", "Prices", "Result", "StripeSync", "read_prices"]
