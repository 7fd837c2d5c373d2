apiVersion: apps/v1
kind: Deployment
metadata:
  name: scorecards-silo
spec:
  replicas: 3
  minReadySeconds: 10
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels: { app.kubernetes.io/name: scorecards-silo }
  template:
    metadata:
      labels: { app.kubernetes.io/name: scorecards-silo }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: scorecards-silo }
      containers:
        - name: silo
          image: scorecards
          command: [/app/Scorecards.Silo]
          envFrom:
            - configMapRef: { name: scorecards-settings }
          env:
            - name: Scorecards__Silo__Address
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: Scorecards__Database
              valueFrom:
                secretKeyRef: { name: scorecards, key: database }
            - name: Scorecards__Redis
              valueFrom:
                secretKeyRef: { name: scorecards, key: redis }
          ports:
            - { name: http, containerPort: 8080 }
            - { name: silo, containerPort: 11111 }
            - { name: client, containerPort: 30000 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 6
          resources:
            # The limit on CPU sets the number of worker threads.
            requests: { cpu: "2", memory: 4Gi }
            limits: { cpu: "4", memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: scorecards-data }
        - name: tmp
          emptyDir: { sizeLimit: 256Mi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: scorecards-silo
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app.kubernetes.io/name: scorecards-silo }
