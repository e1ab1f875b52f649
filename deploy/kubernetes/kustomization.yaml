# The secrets that these need are listed in docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: karmalane
resources: [migrate.yaml, nodes.yaml, network.yaml]
images:
  # Add newName, for the registry to which you pushed the image.
  - name: karmalane
    newTag: 1.0.0
