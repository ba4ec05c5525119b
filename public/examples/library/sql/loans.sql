-- Made-up loans. The remainders scatter them, the same way at each run.
with recursive numbers(n) as (
    select 1
    union all
    select n + 1 from numbers where n < 400
)

select
    n as loan_id,
    case
        when n % 11 < 5 then 'Fiction'
        when n % 11 < 8 then 'History'
        when n % 11 < 10 then 'Science'
        else 'Cookery'
    end as shelf,
    1 + n * 7 % 23 + n % 11 * 2 as days_out
from numbers
