# Orleans' ports ask for no key, so only the cluster's own pods may reach them. HTTP always asks for one.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: scorecards-silo
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: scorecards-silo }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: silo }]
      from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: scorecards-silo }
    - ports: [{ port: client }]
      from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: scorecards-gateway }
    - ports: [{ port: http }]
      from:
        - namespaceSelector: {}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: scorecards-gateway
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: scorecards-gateway }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: http }]
