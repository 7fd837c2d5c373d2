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
screening: {minIv: 0.02, maxGini: 0.9}
selection: {method: stepwise, criterion: aic, force: []}
coding: woe
bootstrap: 0
folds: 0
diagnostics: brief
scaling: {points: 600, odds: 50, pdo: 20, intercept: spread}
unseen: neutral
cutoff: 540
characteristics: {}
segments:
  column: age
  edges: [38]
  unseen: "30"
  characteristics:
    "under 38":
      age:
        edges: [31, 33]
      income:
        edges: [18000, 26000, 50000, 60000]
      housing:
        groups:
        - [mortgage, owner]
        - ["with parents"]
        - [tenant]
      bureau_score:
        edges: [590, 625, 637, 670, 727, 740]
      utilisation:
        edges: [0.1, 0.22, 0.49, 0.54, 0.62, 0.8, 0.9]
      enquiries:
        edges: [1, 2, 4]
    "38 or more":
      age:
        edges: [44, 45, 48, 70]
      income:
        edges: [25000, 30000, 37000, 48000, 65000, 80000]
      housing:
        groups:
        - [owner]
        - [mortgage]
        - [tenant]
      bureau_score:
        edges: [600, 640, 650, 692, 740, 775]
      utilisation:
        edges: [0.15, 0.29, 0.39, 0.6, 0.75, 0.9]
      enquiries:
        edges: [1, 2]
