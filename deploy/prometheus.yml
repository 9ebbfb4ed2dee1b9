global:
  scrape_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: cordwood
    static_configs:
      - targets: ["cordwood:9428"]
