apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: scorecards-postgres
spec:
  serviceName: scorecards-postgres
  selector:
    matchLabels: { app.kubernetes.io/name: scorecards-postgres }
  template:
    metadata:
      labels: { app.kubernetes.io/name: scorecards-postgres }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 70
        runAsGroup: 70
        fsGroup: 70
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: postgres
          image: postgres:17-alpine
          env:
            - { name: POSTGRES_USER, value: scorecards }
            - { name: PGDATA, value: /var/lib/postgresql/data/cluster }
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: scorecards, key: password }
          ports:
            - { name: postgres, containerPort: 5432 }
          readinessProbe:
            exec: { command: [pg_isready, -h, 127.0.0.1, -U, scorecards] }
            periodSeconds: 5
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql/data }
            - { name: run, mountPath: /var/run/postgresql }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: run, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 5Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: scorecards-postgres
spec:
  selector: { app.kubernetes.io/name: scorecards-postgres }
  ports:
    - { name: postgres, port: 5432, targetPort: postgres }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: scorecards-postgres
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: scorecards-postgres }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: postgres }]
      from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: scorecards-silo }
