# One node each: they keep their data through a restart, but SelMaint answers 503 while either is away.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - postgres.yaml
  - rabbitmq.yaml
