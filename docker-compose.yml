# PostgreSQL, two nodes behind a proxy, and monitoring. See docs/operations.md.
#   (umask 077 && deploy/make-env > .env) && docker compose up --build -d

x-karmalane: &karmalane
  image: karmalane:1.0.0
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-node: &node
  <<: *karmalane
  pull_policy: never
  restart: unless-stopped
  stop_grace_period: 45s
  volumes: ["signing-key:/var/lib/karmalane"]
  depends_on:
    migrate: { condition: service_completed_successfully }

x-node-environment: &node-environment
  KARMALANE_DATABASE: postgres://karmalane_node:${NODE_PASSWORD:?Run deploy/make-env}@postgres/karmalane
  KARMALANE_ADMIN_KEY: ${KARMALANE_ADMIN_KEY:?Run deploy/make-env}
  KARMALANE_TRUSTED_PROXIES: 172.29.84.10
  OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
  OTEL_METRIC_EXPORT_INTERVAL: "15000"
  OTEL_TRACES_SAMPLER: parentbased_traceidratio
  OTEL_TRACES_SAMPLER_ARG: "0.01"

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    shm_size: 1gb
    command: postgres -c shared_buffers=1GB -c max_wal_size=4GB -c jit=off
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Run deploy/make-env}
      POSTGRES_INITDB_ARGS: --data-checksums
      OWNER_PASSWORD: ${OWNER_PASSWORD:?Run deploy/make-env}
      NODE_PASSWORD: ${NODE_PASSWORD:?Run deploy/make-env}
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./deploy/postgres/roles.sql:/docker-entrypoint-initdb.d/roles.sql:ro
    healthcheck:
      # Over TCP, since the server that runs roles.sql answers on its socket alone.
      test: pg_isready --host 127.0.0.1
      interval: 2s
      retries: 60
    networks: [cluster]

  migrate:
    <<: *karmalane
    build: { context: ., dockerfile: deploy/Dockerfile }
    command: migrate --grant karmalane_node
    environment:
      KARMALANE_DATABASE: postgres://karmalane_owner:${OWNER_PASSWORD:?Run deploy/make-env}@postgres/karmalane
    volumes: ["signing-key:/var/lib/karmalane"]
    depends_on:
      postgres: { condition: service_healthy }
    networks: [cluster]

  node1:
    <<: *node
    environment:
      <<: *node-environment
      KARMALANE_CLUSTER_ADDRESS: 172.29.85.11
    networks:
      default:
      cluster: { ipv4_address: 172.29.85.11 }
      web: { ipv4_address: 172.29.84.11 }

  node2:
    <<: *node
    environment:
      <<: *node-environment
      KARMALANE_CLUSTER_ADDRESS: 172.29.85.12
    networks:
      default:
      cluster: { ipv4_address: 172.29.85.12 }
      web: { ipv4_address: 172.29.84.12 }

  proxy:
    image: nginxinc/nginx-unprivileged:1.28
    restart: unless-stopped
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./deploy/nginx.conf:/etc/nginx/nginx.conf:ro"]
    networks:
      web: { ipv4_address: 172.29.84.10 }

  collector:
    image: otel/opentelemetry-collector-contrib:0.128.0
    restart: unless-stopped
    volumes: ["./deploy/monitoring/collector.yml:/etc/otelcol-contrib/config.yaml:ro"]

  jaeger:
    image: jaegertracing/jaeger:2.8.0
    restart: unless-stopped
    ports: ["127.0.0.1:16686:16686"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./deploy/monitoring:/etc/prometheus:ro
      - prometheus:/prometheus

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?Run deploy/make-env}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes: ["./deploy/monitoring/grafana:/etc/grafana/provisioning:ro"]

networks:
  default:
  web:
    ipam:
      config: [{ subnet: 172.29.84.0/24 }]
  # Traffic between nodes, and to the database. No other container is on it.
  cluster:
    internal: true
    ipam:
      config: [{ subnet: 172.29.85.0/24 }]

volumes:
  postgres:
  prometheus:
  signing-key:
