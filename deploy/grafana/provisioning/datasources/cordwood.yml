apiVersion: 1

datasources:
  - name: Cordwood
    type: victoriametrics-logs-datasource
    access: proxy
    url: http://cordwood:9428
    isDefault: true
  - name: Cordwood as Loki
    type: loki
    access: proxy
    url: http://cordwood:9428
  - name: Prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
