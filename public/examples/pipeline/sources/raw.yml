sources:
  - name: raw
    tables:
      # It has no data file: the task merge_readings fills it.
      - name: readings
      - name: stations
        description: Where each logger stands, from the workbook data/stations.xlsx.
