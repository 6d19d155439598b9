# Nothing in or out but DNS and what the other policies allow.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: default
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: beltsizer }
  policyTypes: [Ingress, Egress]
  egress:
    # To any address: with NodeLocal DNSCache or GKE's Cloud DNS, the resolver is not a pod.
    - ports: [{ protocol: UDP, port: 53 }, { protocol: TCP, port: 53 }]
---
# Label the namespaces of the ingress controller, of callers and of Prometheus.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: into-gateway
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: gateway }
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { beltsizer-client: "true" }
      ports: [{ port: 8000 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: out-to-redis
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: beltsizer }
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: redis }
      ports: [{ port: 6379 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: into-redis
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: redis }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: beltsizer }
      ports: [{ port: 6379 }]
