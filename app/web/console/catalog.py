"""The catalog as price tables."""

from starlette.responses import Response

from app.web.console.visit import Visit


async def price_list(visit: Visit) -> Response:
    page = (await visit.query("Catalog", after=visit.given.get("after")))["page"]
    return visit.page("catalog.html", page=page, names=await visit.feature_names())
