# Data sets and job results. Every silo and gateway mounts it.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: scorecards-data
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: { storage: 100Gi }
