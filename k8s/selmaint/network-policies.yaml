# Nothing reaches these pods but what is listed. Traffic out is left open, since its targets are yours:
# a database, a broker, an OIDC authority, webhooks.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: selmaint-roles }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: selmaint } }
  policyTypes: [Ingress]
  ingress:
    # Any role passes a request on to the one that serves it, and Prometheus scrapes them all.
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/name: selmaint } }
        - namespaceSelector: { matchLabels: { selmaint/monitoring: "true" } }
      ports: [{ port: http }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: selmaint-console }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: console } }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: http }]
---
# Silos trust each other without keys, so nothing else may reach their port.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: selmaint-silos }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: fleet } }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: fleet } }
      ports: [{ port: silo }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: selmaint-collector }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: selmaint-collector } }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/name: selmaint } }
      ports: [{ port: otlp }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: selmaint-first-key }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: selmaint-first-key } }
  policyTypes: [Ingress]
