"""Every setting, each read from the variable GRANTBOOK_<NAME>."""

import os
import re
from pathlib import Path
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from platformdirs import user_data_path
from pydantic import (
    Field,
    HttpUrl,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
    field_validator,
    model_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

_URL_SCHEMES = ("postgresql://", "postgres://")
_DEFAULT_PORT = 8000
_MIN_KEY_LENGTH, _MIN_KEY_VARIETY = 16, 6


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="GRANTBOOK_", env_ignore_empty=True, hide_input_in_errors=True
    )

    host: str = "127.0.0.1"
    port: int = Field(_DEFAULT_PORT, ge=0, le=65535)
    path_prefix: str = ""
    workers: int = Field(1, ge=1, le=256)
    data_dir: Path = Field(default_factory=lambda: user_data_path("grantbook"))
    database_url: str | None = Field(None, repr=False)
    demo: bool = False
    sandbox: bool = False
    admin_key: str | None = Field(None, repr=False)

    pool_size: int = Field(10, ge=2)
    pgbouncer: bool = False
    replica_urls: Annotated[list[str], NoDecode] = Field([], repr=False)
    replica_max_lag_seconds: float = Field(5, ge=1, le=3_000)
    quantity_event_days: int | None = Field(None, ge=1, le=36_500)
    executor: Literal["levels", "reference"] = "levels"
    introspection: bool = True
    federation: bool = False
    console: bool = True
    console_session_minutes: int = Field(60, ge=1, le=1_440)
    cors_origins: Annotated[list[str], NoDecode] = []
    expiring_soon_days: int = Field(7, ge=1, le=365)
    webhook_allow_private: bool = False
    webhook_timeout_seconds: float = Field(15, gt=0, le=30)
    # Longer than the idle time of common load balancers, which must hang up first.
    keep_alive_seconds: int = Field(75, ge=1, le=86_400)
    socket_ping_interval_seconds: float = Field(20, gt=0, le=86_400)
    socket_ping_timeout_seconds: float = Field(20, gt=0, le=86_400)

    jwks_url: HttpUrl | None = None
    jwt_issuer: str | None = None
    jwt_audience: str | None = None
    jwt_allow_no_audience: bool = False
    jwt_organization_claim: str = "org_id"

    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["auto", "json", "text"] = "auto"

    max_body_bytes: PositiveInt = 2 * 1024 * 1024
    max_tokens: PositiveInt = 15_000
    max_depth: int = Field(20, ge=1, le=100)
    max_aliases: PositiveInt = 500
    max_fields: PositiveInt = 5_000
    max_mutations: PositiveInt = 100
    max_objects: PositiveInt = 100_000
    max_values: PositiveInt = 2_000_000
    max_reply_bytes: PositiveInt = 64 * 1024 * 1024
    max_list_items: PositiveInt = 5_000
    max_text_length: PositiveInt = 200_000
    max_json_depth: int = Field(32, ge=4, le=200)
    max_subscriptions: PositiveInt = 20
    max_import_bytes: PositiveInt = 100_000_000
    max_import_rows: PositiveInt = 250_000
    max_import_unpacked_bytes: PositiveInt = 300_000_000
    bound_requests_per_minute: NonNegativeInt = 6_000
    unbound_requests_per_minute: NonNegativeInt = 0
    pool_wait_seconds: PositiveFloat = 3
    statement_timeout_seconds: PositiveFloat = 10
    request_timeout_seconds: PositiveFloat = 30

    @property
    def names_database(self) -> bool:
        """False if it goes by `DATABASE_URL`, which may be another app's, or the default folder."""
        return not self.model_fields_set.isdisjoint({"database_url", "data_dir"})

    @model_validator(mode="after")
    def _generic_url(self) -> Self:
        if not self.names_database and (url := os.environ.get("DATABASE_URL")):
            if not url.startswith(_URL_SCHEMES):
                raise ValueError("DATABASE_URL must start with postgresql://")
            self.database_url = url
            self.model_fields_set.discard("database_url")
        return self

    @field_validator("data_dir")
    @classmethod
    def _at_home(cls, folder: Path) -> Path:
        return folder.expanduser()

    @field_validator("port", mode="before")
    @classmethod
    def _not_a_service_link(cls, port: object) -> object:
        # Kubernetes sets this variable to the address of a Service that is named grantbook.
        return _DEFAULT_PORT if str(port).startswith("tcp://") else port

    @field_validator("database_url")
    @classmethod
    def _postgres_url(cls, url: str | None) -> str | None:
        if url is not None and not url.startswith(_URL_SCHEMES):
            raise ValueError("must start with postgresql://")
        return url

    @field_validator("replica_urls", mode="before")
    @classmethod
    def _postgres_urls(cls, value: str | list[str]) -> list[str]:
        # A comma also parts the hosts of one URL.
        listed = (
            re.split(r"[\s,]+(?=postgres(?:ql)?://)", value) if isinstance(value, str) else value
        )
        urls = [url.strip(" ,\n") for url in listed if url.strip(" ,\n")]
        for url in urls:
            cls._postgres_url(url)
        return urls

    @field_validator("path_prefix")
    @classmethod
    def _path(cls, prefix: str) -> str:
        if not re.fullmatch(r"(/[\w~-][\w.~-]*)*/?", prefix, re.ASCII):
            raise ValueError("must be a path like /grantbook")
        return prefix.rstrip("/")

    @field_validator("admin_key")
    @classmethod
    def _fit_for_a_key(cls, key: str | None) -> str | None:
        if key is None:
            return None
        if not all("!" <= character <= "~" for character in key):
            raise ValueError("must be printable ASCII without spaces")
        if len(key) < _MIN_KEY_LENGTH or len(set(key)) < _MIN_KEY_VARIETY:
            raise ValueError(
                f"is easy to guess: it needs {_MIN_KEY_LENGTH} characters, {_MIN_KEY_VARIETY} of "
                "them different. Make one with `openssl rand -hex 32`"
            )
        return key

    @field_validator("log_level", "log_format", "executor", mode="before")
    @classmethod
    def _any_case(cls, value: str) -> str:
        return value.lower()

    @field_validator("cors_origins", mode="before")
    @classmethod
    def _origins(cls, value: str | list[str]) -> list[str]:
        listed = value.split(",") if isinstance(value, str) else value
        origins = [origin.strip().rstrip("/").lower() for origin in listed if origin.strip()]
        for origin in origins:
            parts = urlsplit(origin)
            if origin != "*" and (not parts.netloc or origin != f"{parts.scheme}://{parts.netloc}"):
                raise ValueError(f"must list origins like https://app.example.com, not {origin!r}")
        return origins

    @model_validator(mode="after")
    def _whole_identity_provider(self) -> Self:
        given = [self.jwks_url, self.jwt_issuer, self.jwt_audience or self.jwt_allow_no_audience]
        if any(given) and not all(given):
            raise ValueError(
                "GRANTBOOK_JWKS_URL, GRANTBOOK_JWT_ISSUER and GRANTBOOK_JWT_AUDIENCE go together;"
                " GRANTBOOK_JWT_ALLOW_NO_AUDIENCE can stand in for the last"
            )
        return self
