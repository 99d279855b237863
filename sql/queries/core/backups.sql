-- Table names are not known until run time, so many of these write statements for the caller to run.

-- name: begin_reading
-- Takes no snapshot yet, so that the tables can be locked first.
{{locks.begin_snapshot}}; SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0

-- name: settings
-- Values read the same on any server, long work is not cut off, and a policy that would hide rows
-- is an error. Older servers lack some of these settings.
SELECT set_config(name, wanted.value, true)
FROM (VALUES ('DateStyle', 'ISO'), ('IntervalStyle', 'postgres'), ('TimeZone', 'UTC'),
             ('extra_float_digits', '3'), ('array_nulls', 'on'), ('row_security', 'off'),
             ('statement_timeout', '0'), ('transaction_timeout', '0'),
             ('idle_in_transaction_session_timeout', '0')) wanted (name, value)
JOIN pg_settings USING (name)

-- name: home
-- The schema in which this connection finds Grantbook, or null.
SELECT (SELECT n.nspname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE c.oid = to_regclass('grantbook_migrations'))

-- name: ours
-- Grantbook's tables and named sequences.
SELECT c.*, format('%I.%I', n.nspname, c.relname) AS path
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = :schema AND c.relname = ANY (:names::text[]) AND c.relkind IN ('r', 'p', 'S')

-- name: absent
-- Names that the schema should hold, and does not.
SELECT unnest(:names::text[]) EXCEPT SELECT relname::text FROM ({{backups.ours}}) ours ORDER BY 1

-- name: tables
-- Each table with its stored columns. A partition's rows go through its parent.
SELECT t.oid AS id, t.relname AS name, a.columns,
       format('LOCK TABLE %s IN ACCESS SHARE MODE', t.path) AS lock,
       format('SELECT %s FROM %s', a.list, t.path) AS read,
       format('SELECT count(*) FROM %s', t.path) AS count
FROM ({{backups.ours}}) t, LATERAL (
    SELECT array_agg(attname::text ORDER BY attnum) AS columns,
           string_agg(quote_ident(attname), ', ' ORDER BY attnum) AS list
    FROM pg_attribute
    WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
) a
WHERE t.relkind <> 'S' AND NOT t.relispartition
ORDER BY t.relname

-- name: sequences
-- Those that a migration names, and those that come with a column.
WITH ours AS ({{backups.ours}})
SELECT s.oid AS id, s.relname AS name,
       format('SELECT last_value, is_called FROM %s', s.oid::regclass) AS read
FROM pg_class s
WHERE s.relkind = 'S' AND s.oid IN (
    SELECT oid FROM ours
    UNION
    SELECT objid FROM pg_depend
    WHERE classid = 'pg_class'::regclass AND refclassid = 'pg_class'::regclass
      AND deptype IN ('a', 'i') AND refobjid IN (SELECT oid FROM ours))
ORDER BY s.relname

-- name: set_position
-- Puts a sequence where it was.
SELECT setval(:id::oid::regclass, :last_value, :is_called)

-- name: guards
-- What would refuse or change rows as they load: foreign keys, checks that older rows are excused
-- from, and triggers. Putting a foreign key back checks every row against it.
WITH ours AS ({{backups.ours}})
SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', t.path, c.conname) AS lift,
       format('ALTER TABLE %s ADD CONSTRAINT %I %s', t.path, c.conname,
              pg_get_constraintdef(c.oid)) AS put_back
FROM ours t JOIN pg_constraint c ON c.conrelid = t.oid
WHERE (c.contype = 'f' OR c.contype = 'c' AND NOT c.convalidated)
  AND c.conparentid = 0 AND c.coninhcount = 0
UNION ALL
SELECT format('ALTER TABLE %s DISABLE TRIGGER %I', t.path, g.tgname),
       format('ALTER TABLE %s ENABLE %s TRIGGER %I', t.path,
              CASE g.tgenabled WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, g.tgname)
FROM ours t JOIN pg_trigger g ON g.tgrelid = t.oid
WHERE NOT g.tgisinternal AND g.tgenabled <> 'D'

-- name: settle
-- A table cannot be altered while a deferred check on a migration's own rows is waiting.
SET CONSTRAINTS ALL IMMEDIATE

-- name: clear
-- Drops the rows that migrations put in, since the backup has its own.
SELECT format('TRUNCATE %s', path) FROM ({{backups.ours}}) ours WHERE relkind <> 'S'

-- name: add_columns
-- Makes room for values of any type.
SELECT format('ALTER TABLE %s ADD COLUMN %I text', :id::oid::regclass, unnest(:columns::text[]))

-- name: drop_columns
-- Takes that room away again.
SELECT format('ALTER TABLE %s DROP COLUMN %I', :id::oid::regclass, unnest(:columns::text[]))

-- name: analyze
-- So that the first plans fit the data.
SELECT format('ANALYZE %s', path) FROM ({{backups.ours}}) ours WHERE relkind <> 'S'
