# Laid over each Deployment of roles.yaml.
apiVersion: apps/v1
kind: Deployment
metadata: { name: every-role }
spec:
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise add a SELMAINT_… variable for each Service, and those names are SelMaint's settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext: { runAsNonRoot: true, seccompProfile: { type: RuntimeDefault } }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: { matchLabels: { app.kubernetes.io/name: selmaint } }
          matchLabelKeys: [app.kubernetes.io/component]
      containers:
        - name: selmaint
          image: selmaint:1.0.0
          args: [serve]
          ports: [{ name: http, containerPort: 5080 }]
          envFrom:
            - configMapRef: { name: selmaint-settings }
          env:
            - name: SELMAINT_ROLES
              valueFrom: { fieldRef: { fieldPath: "metadata.labels['app.kubernetes.io/component']" } }
            - name: SELMAINT_ADVERTISE
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: SELMAINT_POSTGRES
              valueFrom: { secretKeyRef: { name: selmaint, key: postgres } }
            - name: SELMAINT_RABBITMQ
              valueFrom: { secretKeyRef: { name: selmaint, key: rabbitmq } }
            - name: SELMAINT_SECRET_KEY
              valueFrom: { secretKeyRef: { name: selmaint, key: secret-key } }
          startupProbe: { httpGet: { path: /health/live, port: http }, periodSeconds: 2, timeoutSeconds: 5, failureThreshold: 90 }
          livenessProbe: { httpGet: { path: /health/live, port: http }, periodSeconds: 10, timeoutSeconds: 5, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /health/ready, port: http }, periodSeconds: 5, timeoutSeconds: 5, failureThreshold: 2 }
          lifecycle:
            # Requests keep coming until the Service has dropped the pod.
            preStop: { exec: { command: [sleep, "5"] } }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: tmp, mountPath: /tmp }]
      volumes: [{ name: tmp, emptyDir: { sizeLimit: 1Gi } }]
