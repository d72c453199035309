apiVersion: apps/v1
kind: StatefulSet
metadata: { name: selmaint-rabbitmq }
spec:
  serviceName: selmaint-rabbitmq
  replicas: 1
  selector: { matchLabels: { app.kubernetes.io/name: selmaint-rabbitmq } }
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint-rabbitmq } }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        # Otherwise each mount opens the Erlang cookie to the group, and the broker refuses to start.
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: rabbitmq
          image: rabbitmq:4.3.6
          ports: [{ name: amqp, containerPort: 5672 }]
          env:
            - { name: RABBITMQ_DEFAULT_USER, value: selmaint }
            - name: RABBITMQ_DEFAULT_PASS
              valueFrom: { secretKeyRef: { name: selmaint, key: rabbitmq-password } }
            # A mission's end carries the asset's whole problem, which can pass RabbitMQ 4's default of 16 MB.
            - { name: RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS, value: -rabbit max_message_size 134217728 }
          readinessProbe: { tcpSocket: { port: amqp }, periodSeconds: 5 }
          resources: { requests: { cpu: 500m, memory: 1Gi }, limits: { memory: 2Gi } }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: data, mountPath: /var/lib/rabbitmq }]
  volumeClaimTemplates:
    - metadata: { name: data }
      spec: { accessModes: [ReadWriteOnce], resources: { requests: { storage: 10Gi } } }
---
apiVersion: v1
kind: Service
metadata: { name: selmaint-rabbitmq }
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: selmaint-rabbitmq }
  ports: [{ name: amqp, port: 5672, targetPort: amqp }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: selmaint-rabbitmq }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: selmaint-rabbitmq } }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/name: selmaint } }
        # Your own consumers of alerts and plans.
        - namespaceSelector: { matchLabels: { selmaint/events: "true" } }
      ports: [{ port: amqp }]
