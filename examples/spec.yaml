# scorecard train examples/applications.csv --spec examples/spec.yaml --out out
target: bad
id: id
exclude: [region]
holdout: { column: opened, from: 2025-07-01 }  # out of time
binning: { maxBins: 6 }
scaling: { points: 600, odds: 50, pdo: 20 }
characteristics:
  age: { edges: [26, 35, 50], reason: Age of applicant }
  income: { trend: descending, reason: Income }
  bureau_score: { special: [9999], reason: Credit bureau score }  # 9999: no credit file
  utilisation: { trend: valley, reason: Use of existing credit }
  housing: { groups: [[owner, mortgage], [tenant, with parents]], reason: Type of residence }
