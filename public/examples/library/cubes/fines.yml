cubes:
  - name: fines
    description: One row per loan.
    sql_table: warehouse.main.fines
    measures:
      - { name: owed, type: sum, sql: cents / 100, format: currency }
      - { name: count, title: Loans, type: count }
    dimensions:
      - { name: loan_id, type: number, primary_key: true }
      - { name: shelf }
