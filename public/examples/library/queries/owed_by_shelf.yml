title: Fines by shelf
query:
  measures: [fines.owed, fines.count]
  dimensions: [fines.shelf]
chart: bar
