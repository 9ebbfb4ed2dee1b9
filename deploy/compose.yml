# Cordwood, Vector (which sends it the logs of this machine's containers), Prometheus and Grafana.
# Run `docker compose -f deploy/compose.yml up` and open http://localhost:3000 as admin/admin.
name: cordwood

services:
  cordwood:
    build: ..
    image: cordwood
    command: ["-retentionPeriod=30d"]
    ports: ["127.0.0.1:9428:9428"]
    volumes: ["logs:/data"]
    stop_grace_period: 1m
    restart: unless-stopped

  vector:
    image: timberio/vector:0.46.X-distroless-libc
    volumes:
      - ./vector.yml:/etc/vector/vector.yaml:ro
      - /var/run/docker.sock:/var/run/docker.sock:ro
    depends_on:
      cordwood:
        condition: service_healthy
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./alerts.yml:/etc/prometheus/alerts.yml:ro
      - metrics:/prometheus
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.3.1
    environment:
      GF_INSTALL_PLUGINS: victoriametrics-logs-datasource
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    restart: unless-stopped

volumes:
  logs:
  metrics:
  grafana:
