#!/bin/sh
# Patroni runs this once, on the first primary, with a connection string.
exec psql "$1" -q -v ON_ERROR_STOP=1 <<'SQL'
\getenv password GRANTBOOK_PASSWORD
SET synchronous_commit = local;
CREATE ROLE grantbook LOGIN PASSWORD :'password';
CREATE DATABASE grantbook OWNER grantbook;
SQL
