# Training on this spec gives the same scorecard. Edit `edges` or `groups` to move a bin; remove them to search again.
formatVersion: 1
target: bad
bad: ["1"]
good: ["0"]
id: id
include: [age, income, housing, bureau_score, utilisation, enquiries]
exclude: []
holdout: 0.3
seed: 1
special: ["9999"]
binning: {method: optimal, maxBins: 8, minShare: 0.05, minRows: 20, fineBins: 40, minGain: 0, trend: auto}
screening: none
selection: {method: none, criterion: aic, force: []}
coding: raw
bootstrap: 0
folds: 0
diagnostics: brief
scaling: {points: 600, odds: 50, pdo: 20, intercept: spread}
unseen: neutral
characteristics:
  age:
    edges: [31, 33, 38, 42, 45, 49]
  income:
    edges: [18000, 26000, 31000, 37000, 50000, 55000, 65000]
  housing:
    groups:
    - [owner]
    - [mortgage]
    - [tenant]
    - ["with parents"]
  bureau_score:
    edges: [590, 630, 640, 680, 740]
  utilisation:
    edges: [0.1, 0.15, 0.33, 0.38, 0.6, 0.75, 0.9]
  enquiries:
    edges: [1, 2, 3]
