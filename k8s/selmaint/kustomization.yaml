apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - roles.yaml
  - console-service.yaml
  - first-key.yaml
  - collector.yaml
  - network-policies.yaml
patches:
  - path: every-role.yaml
    target: { kind: Deployment, labelSelector: app.kubernetes.io/name=selmaint }
configMapGenerator:
  - name: selmaint-settings
    literals:
      - SELMAINT_SILO_PORT=11111
      - OTEL_EXPORTER_OTLP_ENDPOINT=http://selmaint-collector:4317
  - name: selmaint-collector
    files:
      - collector-config.yaml
