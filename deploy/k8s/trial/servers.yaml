# Pods on one node can share an ordinary volume.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: scorecards-data
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 10Gi }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: scorecards-silo
spec:
  replicas: 2
  template:
    spec:
      containers:
        - name: silo
          env:
            - name: PASSWORD
              valueFrom:
                secretKeyRef: { name: scorecards, key: password }
            - name: Scorecards__Database
              value: Host=scorecards-postgres;Port=5432;Database=scorecards;Username=scorecards;Password=$(PASSWORD)
              valueFrom: null
            - name: Scorecards__Redis
              value: scorecards-redis:6379
              valueFrom: null
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: scorecards-gateway
spec:
  template:
    spec:
      containers:
        - name: gateway
          env:
            - name: Scorecards__Redis
              value: scorecards-redis:6379
              valueFrom: null
          resources:
            requests: { cpu: 250m, memory: 256Mi }
