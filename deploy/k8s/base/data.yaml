# Data sets and job results. Every silo and gateway mounts it.
# Many drivers of shared volumes, NFS among them, ignore fsGroup. Then make it writable by user 1654 yourself.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: scorecards-data
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: { storage: 100Gi }
