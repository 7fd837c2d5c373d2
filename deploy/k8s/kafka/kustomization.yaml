# One broker for a trial, in plain text. In production, set Scorecards__Kafka__BootstrapServers to your own.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - kafka.yaml
configMapGenerator:
  - name: scorecards-settings
    behavior: merge
    literals:
      - Scorecards__Kafka__BootstrapServers=scorecards-kafka:9092
  - name: scorecards-kafka
    files:
      - server.properties
