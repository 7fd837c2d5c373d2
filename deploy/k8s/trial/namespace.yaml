apiVersion: v1
kind: Namespace
metadata:
  name: scorecards
  labels: { pod-security.kubernetes.io/enforce: restricted }
