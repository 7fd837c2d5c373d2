# Training on this spec gives the same scorecard. Edit `edges` or `groups` to move a bin; remove them to search again.
formatVersion: 1
target: bad
bad: ["1"]
good: ["0"]
id: id
populationBadRate: 0.05
include: [age, income, housing, bureau_score, utilisation, enquiries]
exclude: []
holdout: 0.3
seed: 1
special: ["9999"]
binning: {method: optimal, maxBins: 8, minShare: 0.01, minRows: 20, fineBins: 40, minGain: 0, trend: auto}
screening: {minIv: 0.002, maxGini: 0.9}
selection: {method: none, criterion: aic, force: []}
coding: joint
ridge: 1
bootstrap: 0
folds: 0
diagnostics: brief
scaling: {points: 600, odds: 50, pdo: 20, intercept: spread}
unseen: refuse
characteristics:
  age:
    edges: [31, 33, 45, 48]
  income:
    edges: [18000, 25000, 50000, 53000, 65000]
  housing:
    groups:
    - [owner, mortgage]
    - [tenant, "with parents"]
  bureau_score:
    edges: [570, 590, 600, 630, 640, 680, 740]
  utilisation:
    edges: [0.15, 0.35, 0.39, 0.62, 0.75, 0.8, 0.95]
  enquiries:
    edges: [1, 2, 4]
