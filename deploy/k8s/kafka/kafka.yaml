apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: scorecards-kafka
spec:
  serviceName: scorecards-kafka
  selector:
    matchLabels: { app.kubernetes.io/name: scorecards-kafka }
  template:
    metadata:
      labels: { app.kubernetes.io/name: scorecards-kafka }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: kafka
          image: apache/kafka:3.9.1
          # The image's own entry point writes its settings to the root file system.
          command:
            - sh
            - -c
            - >-
              /opt/kafka/bin/kafka-storage.sh format --ignore-formatted -t c2NvcmVjYXJkcy10cmlhbA -c /config/server.properties
              && exec /opt/kafka/bin/kafka-server-start.sh /config/server.properties
          env:
            - { name: LOG_DIR, value: /tmp/logs }
            - { name: KAFKA_HEAP_OPTS, value: -Xmx512m }
          ports:
            - { name: kafka, containerPort: 9092 }
          readinessProbe:
            tcpSocket: { port: kafka }
            periodSeconds: 5
          resources:
            requests: { cpu: 100m, memory: 640Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /config }
            - { name: data, mountPath: /var/lib/kafka/data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: scorecards-kafka } }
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
  name: scorecards-kafka
spec:
  selector: { app.kubernetes.io/name: scorecards-kafka }
  ports:
    - { name: kafka, port: 9092, targetPort: kafka }
---
# The broker asks for no credential, so only pods of this namespace may reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: scorecards-kafka
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: scorecards-kafka }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: kafka }]
      from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: scorecards }
