# Quern's pipelines can stand beside SAYN's files, and name its tasks.
pipelines:
  charge_fines:
    description: Makes up the loans, works out the fines and sums up the late ones.
    steps: [loans, fines, late_loans]
