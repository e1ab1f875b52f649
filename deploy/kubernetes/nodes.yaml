apiVersion: apps/v1
kind: Deployment
metadata:
  name: karmalane
spec:
  replicas: 3
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels: { app: karmalane }
  template:
    metadata:
      labels: { app: karmalane }
    spec:
      terminationGracePeriodSeconds: 50
      automountServiceAccountToken: false
      # A service named karmalane would otherwise set variables that start with KARMALANE_.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: karmalane }
      containers:
        - name: node
          image: karmalane
          envFrom:
            - secretRef: { name: karmalane-node }
          env:
            - name: KARMALANE_CLUSTER_ADDRESS
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - { name: KARMALANE_SILO_PORT, value: "11111" }
            - { name: KARMALANE_GATEWAY_PORT, value: "30000" }
            - { name: KARMALANE_CLUSTER_TLS, value: /etc/karmalane/cluster-tls }
          ports:
            - { name: http, containerPort: 8080 }
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 2Gi }
          # A node listens only once it has joined the cluster.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 2
            timeoutSeconds: 3
          lifecycle:
            # Time for the service to stop sending it requests.
            preStop:
              exec: { command: [sleep, "5"] }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: signing-key, mountPath: /var/lib/karmalane, readOnly: true }
            - { name: cluster-tls, mountPath: /etc/karmalane/cluster-tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: signing-key
          secret: { secretName: karmalane-signing-key, defaultMode: 0440 }
        - name: cluster-tls
          secret: { secretName: karmalane-cluster-tls, defaultMode: 0440 }
        - name: tmp
          emptyDir: { sizeLimit: 4Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: karmalane
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: karmalane }
