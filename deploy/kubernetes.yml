# Build the Dockerfile, push the image to your registry, and put its name below.
apiVersion: v1
kind: Service
metadata:
  name: cordwood
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: cordwood
  ports:
    - name: http
      port: 9428
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: cordwood
spec:
  serviceName: cordwood
  # Each replica would be a database of its own.
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: cordwood
  template:
    metadata:
      labels:
        app.kubernetes.io/name: cordwood
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9428"
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: cordwood
          image: cordwood:0.1.0
          args:
            - -retentionPeriod=30d
            - -retention.maxDiskUsagePercent=80
            - -loggerFormat=json
          ports:
            - name: http
              containerPort: 9428
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          startupProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 2
            failureThreshold: 300
          readinessProbe:
            httpGet: {path: /health, port: http}
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /health, port: http}
            timeoutSeconds: 10
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: temporary, mountPath: /tmp}
      volumes:
        - name: temporary
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 50Gi
