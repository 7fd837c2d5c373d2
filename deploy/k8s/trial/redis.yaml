# It holds only the membership table, which the silos restore if it is lost, so it has no volume.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: scorecards-redis
spec:
  # Two at once would be two tables.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: scorecards-redis }
  template:
    metadata:
      labels: { app.kubernetes.io/name: scorecards-redis }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: redis
          image: redis:7-alpine
          args: [redis-server, --save, ""]
          ports:
            - { name: redis, containerPort: 6379 }
          readinessProbe:
            tcpSocket: { port: redis }
            periodSeconds: 5
          resources:
            requests: { cpu: 50m, memory: 32Mi }
            limits: { memory: 128Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata:
  name: scorecards-redis
spec:
  selector: { app.kubernetes.io/name: scorecards-redis }
  ports:
    - { name: redis, port: 6379, targetPort: redis }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: scorecards-redis
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: scorecards-redis }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: redis }]
      from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: scorecards-silo }
        - podSelector:
            matchLabels: { app.kubernetes.io/name: scorecards-gateway }
