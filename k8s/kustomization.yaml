# SelMaint with a PostgreSQL and a RabbitMQ of its own. If you have those already, build on selmaint/ alone.
# It needs the Secret "selmaint", which docs/deploying.md shows how to make.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - selmaint
  - servers
