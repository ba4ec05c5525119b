required_credentials: [warehouse]
default_db: warehouse

parameters:
  days_allowed: 21
  cents_per_day: 10

presets:
  table:
    type: sql
    file_name: "{{ task.name }}.sql"
    materialisation: table
    destination: "{{ task.name }}"

groups:
  reports:
    type: autosql
    file_name: "reports/*.sql"
    materialisation: view
    destination:
      table: "{{ task.name }}"
