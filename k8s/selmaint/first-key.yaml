# Stores the key without which no role listens beyond loopback. Running it again changes nothing.
apiVersion: batch/v1
kind: Job
metadata: { name: selmaint-first-key }
spec:
  # A Job cannot be changed, so it must be gone before the next release is applied.
  ttlSecondsAfterFinished: 60
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint-first-key } }
    spec:
      restartPolicy: OnFailure
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: selmaint
          image: selmaint:1.0.0
          args: [keys, create, bootstrap, --scopes, admin, --if-missing, --wait, "120", --from-env, SELMAINT_BOOTSTRAP_KEY]
          env:
            - name: SELMAINT_POSTGRES
              valueFrom: { secretKeyRef: { name: selmaint, key: postgres } }
            - name: SELMAINT_BOOTSTRAP_KEY
              valueFrom: { secretKeyRef: { name: selmaint, key: bootstrap-key } }
          resources: { requests: { cpu: 100m, memory: 128Mi }, limits: { memory: 512Mi } }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: tmp, mountPath: /tmp }]
      volumes: [{ name: tmp, emptyDir: { sizeLimit: 64Mi } }]
