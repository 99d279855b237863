"""A shop with a gated route and a metered call. Its page is page.jsx."""

import os
from pathlib import Path
from typing import Annotated

from fastapi import Depends, FastAPI, HTTPException
from fastapi.responses import FileResponse
from grantbook import Client, Refusal, Unavailable
from grantbook.fastapi import requires

HERE = Path(__file__).parent
GRANTBOOK_URL = os.environ.get("GRANTBOOK_URL", "http://127.0.0.1:8000")

grantbook = Client(GRANTBOOK_URL, os.environ["GRANTBOOK_KEY"])
app = FastAPI()


def customer() -> str:
    """Everyone is the demo's Alder. A real shop would read the signed-in user's session."""
    return "external:alder"


Customer = Annotated[str, Depends(customer)]


@app.get("/api/audit-log", dependencies=[Depends(requires(grantbook, "audit_log", customer))])
def audit_log() -> str:
    return "Ann changed the price of teapots."


@app.post("/api/export")
def export(organization: Customer) -> str:
    try:
        grantbook.consume(organization, "api_calls", 25_000, attributes={"project": "Exports"})
    except (Refusal, Unavailable) as error:
        status = 403 if isinstance(error, Refusal) else 503
        raise HTTPException(status, {"reason": error.code, "message": error.message}) from error
    return "Exported 25,000 orders."


@app.post("/api/token")
def token(organization: Customer) -> str:
    """Only an admin's token may see attributes. A real shop would ask the user's role."""
    return grantbook.create_token(organization, is_admin=True).token


@app.get("/api/session")
def session(organization: Customer) -> dict[str, str]:
    return {"organization": organization, "url": GRANTBOOK_URL}


@app.get("/")
def page() -> FileResponse:
    return FileResponse(HERE / "index.html")


@app.get("/page.js")
def script() -> FileResponse:
    return FileResponse(HERE / "dist" / "page.js")
