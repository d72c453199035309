apiVersion: apps/v1
kind: Deployment
metadata: { name: selmaint-collector }
spec:
  replicas: 1
  selector: { matchLabels: { app.kubernetes.io/name: selmaint-collector } }
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint-collector } }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, runAsUser: 10001, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: collector
          image: otel/opentelemetry-collector:0.160.0
          args: [--config=/etc/collector/collector-config.yaml]
          ports: [{ name: otlp, containerPort: 4317 }, { name: health, containerPort: 13133 }]
          livenessProbe: { httpGet: { path: /, port: health }, initialDelaySeconds: 10 }
          readinessProbe: { httpGet: { path: /, port: health } }
          resources: { requests: { cpu: 100m, memory: 128Mi }, limits: { memory: 512Mi } }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: config, mountPath: /etc/collector }]
      volumes: [{ name: config, configMap: { name: selmaint-collector } }]
---
apiVersion: v1
kind: Service
metadata: { name: selmaint-collector }
spec:
  selector: { app.kubernetes.io/name: selmaint-collector }
  ports: [{ name: otlp, port: 4317, targetPort: otlp }]
