#!/usr/bin/env bash
# Runs one node of the cluster: an etcd member, and PostgreSQL under Patroni.
# See docs/guides/availability.md.
set -euo pipefail
address=${1:?usage: node.sh ADDRESS FOLDER}
mkdir -p "${2:?usage: node.sh ADDRESS FOLDER}"
folder=$(realpath "$2")
: "${NODES:?must list the three addresses}" "${ADMIN_PASSWORD:?}" "${GRANTBOOK_PASSWORD:?}"
cd "$(dirname "$0")"
PATH=$PWD/.venv/bin:$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1):$PATH
{ echo 'patroni 4.0.6'; patroni --version; } | sort --version-sort --check=quiet ||
    echo 'WARNING: a network partition can lose writes. Install Patroni from requirements.txt.' >&2

members=() clients=()
for node in $NODES; do
    members+=("$node=http://$node:2380")
    clients+=("$node:2379")
done
IFS=,

export PATRONI_NAME=$address
export PATRONI_ETCD3_HOSTS="${clients[*]}"
export PATRONI_RESTAPI_LISTEN=$address:8008 PATRONI_RESTAPI_CONNECT_ADDRESS=$address:8008
export PATRONI_RESTAPI_USERNAME=admin PATRONI_RESTAPI_PASSWORD=$ADMIN_PASSWORD
export PATRONI_POSTGRESQL_LISTEN=$address:${PORT:-5432}
export PATRONI_POSTGRESQL_CONNECT_ADDRESS=$PATRONI_POSTGRESQL_LISTEN
export PATRONI_POSTGRESQL_DATA_DIR=$folder/postgres PATRONI_POSTGRESQL_PGPASS=$folder/pgpass
export PATRONI_SUPERUSER_USERNAME=postgres PATRONI_SUPERUSER_PASSWORD=$ADMIN_PASSWORD
export PATRONI_REPLICATION_USERNAME=replicator PATRONI_REPLICATION_PASSWORD=$ADMIN_PASSWORD

# If either stops, so does the other, and the supervisor starts both again.
trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT
# With --pre-vote, a member that comes back does not unseat etcd's leader.
etcd --name "$address" --data-dir "$folder/etcd" --initial-cluster "${members[*]}" --pre-vote \
    --listen-peer-urls "http://$address:2380" --initial-advertise-peer-urls "http://$address:2380" \
    --listen-client-urls "http://$address:2379" --advertise-client-urls "http://$address:2379" &
patroni patroni.yml &
wait -n
