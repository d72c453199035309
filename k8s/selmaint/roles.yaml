# What differs between the roles. every-role.yaml adds the rest, and the component label chooses the role.
apiVersion: apps/v1
kind: Deployment
metadata: { name: selmaint-console, labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: console } }
spec:
  replicas: 2
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: console } }
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: console } }
    spec:
      containers:
        - name: selmaint
          resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 512Mi } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: selmaint-console }
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: console } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: selmaint-ingest, labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: ingest } }
spec:
  replicas: 2
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: ingest } }
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: ingest } }
    spec:
      containers:
        - name: selmaint
          resources: { requests: { cpu: 500m, memory: 512Mi }, limits: { memory: 2Gi } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: selmaint-ingest }
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: ingest } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: selmaint-fleet, labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: fleet } }
spec:
  replicas: 2
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: fleet } }
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: fleet } }
    spec:
      containers:
        - name: selmaint
          ports: [{ name: silo, containerPort: 11111 }]
          resources: { requests: { cpu: "1", memory: 2Gi }, limits: { memory: 4Gi } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: selmaint-fleet }
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: fleet } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: selmaint-cbm, labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: cbm } }
spec:
  replicas: 2
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: cbm } }
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: cbm } }
    spec:
      containers:
        - name: selmaint
          resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 512Mi } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: selmaint-cbm }
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: cbm } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: selmaint-planner, labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: planner } }
spec:
  replicas: 2
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: planner } }
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: planner } }
    spec:
      containers:
        - name: selmaint
          resources: { requests: { cpu: "1", memory: 512Mi }, limits: { memory: 2Gi } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: selmaint-planner }
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: planner } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: selmaint-dispatch, labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: dispatch } }
spec:
  replicas: 2
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: dispatch } }
  template:
    metadata: { labels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: dispatch } }
    spec:
      containers:
        - name: selmaint
          resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 512Mi } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: selmaint-dispatch }
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector: { matchLabels: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: dispatch } }
