# promtool test rules deploy/alerts-test.yml
rule_files: [alerts.yml]

tests:
  - name: a full disk
    interval: 1m
    input_series:
      - {series: 'vl_storage_is_read_only{instance="a"}', values: 0x10 1x30}
      - {series: 'vl_free_disk_space_bytes{instance="a"}', values: 50x10 1x30}
      - {series: 'vl_total_disk_space_bytes{instance="a"}', values: 100x40}
      - {series: 'vl_http_requests_total{instance="a",path="/insert/jsonline"}', values: 0+10x40}
      - {series: 'vl_http_errors_total{instance="a",path="/insert/jsonline"}', values: 0x10 10+10x29}
    promql_expr_test:
      - expr: ALERTS
        eval_time: 10m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="CordwoodReadOnly"}', value: 1}
          - {labels: '{alertname="CordwoodDiskFillsUp"}', value: 1}
          - {labels: '{alertname="CordwoodRequestsFail"}', value: 1}
