# What all three nodes share. node.sh gives each its own name, addresses and passwords.
scope: grantbook

bootstrap:
  initdb:
    - encoding: UTF8
    - locale: C.UTF-8
    - data-checksums
  post_init: ./create-database.sh
  dcs:
    # A dead primary is replaced once its lease has run out.
    ttl: 20
    loop_wait: 2
    retry_timeout: 5
    # A commit waits for a standby, and only that standby can take over. Strict means that with
    # no standby left, writes wait rather than risk being lost.
    synchronous_mode: true
    synchronous_mode_strict: true
    postgresql:
      use_pg_rewind: true
      parameters:
        wal_keep_size: 1GB
        # Writes wait until a standby has found the new primary.
        wal_retrieve_retry_interval: 1s
        # A replica does not cancel the queries that Grantbook sends it.
        hot_standby_feedback: "on"

postgresql:
  # Writes wait for the first standby, whose copy would otherwise wait minutes for a checkpoint.
  basebackup:
    checkpoint: fast
  # Nodes and servers may be in any subnet. Each node listens only on its own private address.
  pg_hba:
    - host all all all scram-sha-256
    - host replication replicator all scram-sha-256
  parameters:
    unix_socket_directories: ""
