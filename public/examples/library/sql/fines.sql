-- src() names another task's table, which is how SAYN knows to run that task first.
select
    loan_id,
    shelf,
    case
        when days_out > {{ days_allowed }} then (days_out - {{ days_allowed }}) * {{ cents_per_day }}
        else 0
    end as cents
from {{ src('loans') }}
