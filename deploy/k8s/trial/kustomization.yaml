# For a cluster of one node, such as kind or minikube, with a Redis and a PostgreSQL of its own.
# Needs a Secret named scorecards with the keys password and api-key. See docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: scorecards
resources:
  - ../base
  - namespace.yaml
  - postgres.yaml
  - redis.yaml
patches:
  - path: servers.yaml
