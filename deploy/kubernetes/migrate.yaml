apiVersion: batch/v1
kind: Job
metadata:
  name: karmalane-migrate
spec:
  # A job cannot be changed, so it clears itself away for the next release's.
  ttlSecondsAfterFinished: 600
  template:
    spec:
      restartPolicy: OnFailure
      automountServiceAccountToken: false
      # A service named karmalane would otherwise set variables that start with KARMALANE_.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: migrate
          image: karmalane
          args: [migrate, --grant, karmalane_node]
          envFrom:
            - secretRef: { name: karmalane-owner }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
