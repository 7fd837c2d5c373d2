# Runs the behaviour month end. It uses the key api-key of the Secret named scorecards, which needs the role model.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - cronjob.yaml
