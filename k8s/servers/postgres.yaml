apiVersion: apps/v1
kind: StatefulSet
metadata: { name: selmaint-postgres }
spec:
  serviceName: selmaint-postgres
  replicas: 1
  selector: { matchLabels: { app.kubernetes.io/name: selmaint-postgres } }
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint-postgres } }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: postgres
          image: postgres:17.11
          # In a rollout every pod may still be ending while its successor runs: docs/deploying.md has the sum.
          args: [postgres, -c, max_connections=350, -c, shared_buffers=512MB, -c, max_wal_size=4GB]
          ports: [{ name: postgres, containerPort: 5432 }]
          env:
            - { name: POSTGRES_USER, value: selmaint }
            - name: POSTGRES_PASSWORD
              valueFrom: { secretKeyRef: { name: selmaint, key: postgres-password } }
            # The root of a volume may hold lost+found, which initdb refuses.
            - { name: PGDATA, value: /var/lib/postgresql/data/files }
          # No liveness probe: it would interrupt a long recovery.
          readinessProbe: { exec: { command: [pg_isready, -h, 127.0.0.1, -U, selmaint] }, periodSeconds: 5, timeoutSeconds: 5 }
          resources: { requests: { cpu: "1", memory: 2Gi }, limits: { memory: 4Gi } }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql/data }
            - { name: shared-memory, mountPath: /dev/shm }
      volumes: [{ name: shared-memory, emptyDir: { medium: Memory, sizeLimit: 256Mi } }]
  volumeClaimTemplates:
    - metadata: { name: data }
      spec: { accessModes: [ReadWriteOnce], resources: { requests: { storage: 50Gi } } }
---
apiVersion: v1
kind: Service
metadata: { name: selmaint-postgres }
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: selmaint-postgres }
  ports: [{ name: postgres, port: 5432, targetPort: postgres }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: selmaint-postgres }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: selmaint-postgres } }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/name: selmaint } }
        - podSelector: { matchLabels: { app.kubernetes.io/name: selmaint-first-key } }
      ports: [{ port: postgres }]
