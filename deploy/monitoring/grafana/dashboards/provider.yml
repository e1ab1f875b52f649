apiVersion: 1
providers:
  - name: karmalane
    type: file
    options: { path: /etc/grafana/provisioning/dashboards }
