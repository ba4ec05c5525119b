select shelf, count(*) as late, sum(cents) as cents
from {{ src('fines') }}
where cents > 0
group by shelf
