-- name: one_page
-- One page of the rows `p`, by `p.number`. Ends a WHERE clause.
  AND p.number > :above::bigint -- if above
  AND p.number < :below::bigint -- if below
ORDER BY p.number -- unless descending
ORDER BY p.number DESC -- if descending
LIMIT :size

-- name: sort_key
-- What the rows `p` are sorted by. Each has an index with `number`.
p.created_at -- if by_created_at
p.name_key -- if by_name_key
p.issued_at -- if by_issued_at
p.start_date -- if by_start_date
coalesce(p.end_date, 'infinity') -- if by_end_date
p.type -- if by_type
p.actor -- if by_actor
p.place -- if by_place

-- name: sort_order
-- Ends a sorted page.
ORDER BY {{paging.sort_key}}, p.number -- unless descending
ORDER BY {{paging.sort_key}} DESC, p.number DESC -- if descending
LIMIT :size

-- name: sorted_page
-- The same as `one_page`, by the sort key first.
  AND ({{paging.sort_key}}, p.number) > (:above_key, :above::bigint) -- if above
  AND ({{paging.sort_key}}, p.number) < (:below_key, :below::bigint) -- if below
{{paging.sort_order}}

-- name: any_page
-- For a list that can be sorted.
{{paging.one_page}} -- unless is_sorted
{{paging.sorted_page}} -- if is_sorted
