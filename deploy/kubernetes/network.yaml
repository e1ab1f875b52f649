apiVersion: v1
kind: Service
metadata:
  name: karmalane
spec:
  selector: { app: karmalane }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: karmalane
spec:
  podSelector:
    matchLabels: { app: karmalane }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 8080 }]
    - ports: [{ port: 11111 }, { port: 30000 }]
      from:
        - podSelector:
            matchLabels: { app: karmalane }
