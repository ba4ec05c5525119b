version: 2

sources:
  - name: app
    description: Exports from the product's database and the help desk.
    meta:
      external_location: "data/{name}.csv"
    tables:
      - name: accounts
        description: Each account as it stands today.
      - name: plan_changes
        description: A row for each sign-up, change of plan or seats, and cancellation, as Parquet.
        meta:
          external_location: data/plan_changes.parquet
      - name: tickets
        description: Support tickets, as JSON Lines.
        meta:
          external_location: data/tickets.jsonl
        loaded_at_field: cast(opened_at as timestamp)
        # This data never changes, hence the long limit. Lower it to see a warning.
        freshness:
          warn_after: { count: 36500, period: day }
