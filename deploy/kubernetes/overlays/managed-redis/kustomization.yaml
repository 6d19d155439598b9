# A Redis that someone else runs. It needs `maxmemory-policy noeviction`, persistence, and no
# cluster mode. Set its address and port below.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: beltsizer
resources: [../../base]
configMapGenerator:
  - name: beltsizer
    behavior: merge
    literals:
      - BELTSIZER_REDIS_URL=rediss://redis.example.com:6380/0
patches:
  - target: { kind: NetworkPolicy, name: out-to-redis }
    patch: |
      - { op: replace, path: /spec/egress, value: [{ ports: [{ port: 6380 }] }] }
  - patch: |
      { $patch: delete, apiVersion: apps/v1, kind: StatefulSet, metadata: { name: redis } }
  - patch: |
      { $patch: delete, apiVersion: v1, kind: Service, metadata: { name: redis } }
  - patch: |
      { $patch: delete, apiVersion: networking.k8s.io/v1, kind: NetworkPolicy, metadata: { name: into-redis } }
