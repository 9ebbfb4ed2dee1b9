apiVersion: 1

providers:
  - name: Cordwood
    type: file
    options:
      path: /etc/grafana/dashboards
