tasks:
  loans:
    preset: table
    columns:
      - { name: loan_id, tests: [unique, not_null] }
      - name: shelf
        tests:
          - allowed_values: [Fiction, History, Science, Cookery]
      - days_out

  fines:
    preset: table
    materialisation: incremental
    delete_key: loan_id
