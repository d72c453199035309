# The one base URL. The other roles need no Service: each announces its pod's address in the database.
apiVersion: v1
kind: Service
metadata: { name: selmaint }
spec:
  selector: { app.kubernetes.io/name: selmaint, app.kubernetes.io/component: console }
  ports: [{ name: http, port: 5080, targetPort: http }]
