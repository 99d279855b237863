-- name: one_page
-- One page of the rows `p`, by `p.number`. Ends a WHERE clause.
  AND p.number > :above::bigint -- if above
  AND p.number < :below::bigint -- if below
ORDER BY p.number -- unless descending
ORDER BY p.number DESC -- if descending
LIMIT :size
