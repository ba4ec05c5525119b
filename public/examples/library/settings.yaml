default_profile: kind

profiles:
  kind:
    credentials: { warehouse: library }
  strict:
    credentials: { warehouse: library }
    parameters:
      cents_per_day: 50

credentials:
  library: { type: sqlite, database: library.db }
