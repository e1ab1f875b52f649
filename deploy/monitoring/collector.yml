receivers:
  otlp:
    protocols:
      grpc: { endpoint: "0.0.0.0:4317" }

processors:
  batch:

exporters:
  prometheus:
    endpoint: 0.0.0.0:8889
    # So that a lost node's last figures do not linger.
    metric_expiration: 1m
  otlp/jaeger:
    endpoint: jaeger:4317
    tls: { insecure: true }
  # The nodes also write their logs to standard output. Put the city's log store here.
  nop:

service:
  pipelines:
    metrics: { receivers: [otlp], exporters: [prometheus] }
    traces: { receivers: [otlp], processors: [batch], exporters: [otlp/jaeger] }
    logs: { receivers: [otlp], exporters: [nop] }
