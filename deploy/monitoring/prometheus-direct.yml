# With no collector: Prometheus reads each node's /metrics, with a key of the role "metrics" in the file metrics.key.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: karmalane
    authorization:
      credentials_file: metrics.key
    static_configs:
      - targets: ["127.0.0.1:8081", "127.0.0.1:8082"]
