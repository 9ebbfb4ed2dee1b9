# Prometheus alert rules. They expect the scrape job to be named cordwood.
groups:
  - name: cordwood
    rules:
      - alert: CordwoodDown
        expr: up{job="cordwood"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: CordwoodReadOnly
        expr: vl_storage_is_read_only == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} refuses writes for lack of disk space."
      - alert: CordwoodDiskFillsUp
        expr: vl_free_disk_space_bytes / vl_total_disk_space_bytes < 0.15
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has less than 15% of its disk left."
      - alert: CordwoodDropsRows
        expr: increase(vl_rows_dropped_total{reason!="debug"}[10m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} drops rows ({{ $labels.reason }}). Its log has examples."
      - alert: CordwoodLogsErrors
        expr: increase(vm_log_messages_total{level="error"}[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has logged an error."
      - alert: CordwoodRequestsFail
        expr: rate(vl_http_errors_total{path!="*"}[5m]) > 0.05 * rate(vl_http_requests_total[5m])
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} refuses or fails over 5% of the requests to {{ $labels.path }}."
      - alert: CordwoodQueriesQueue
        expr: increase(vl_concurrent_select_limit_timeout_total[5m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} turns queries away because too many run at once."
      - alert: CordwoodRestarts
        expr: changes(vm_app_start_timestamp[15m]) > 2
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} keeps restarting."
      - alert: CordwoodFilesRunOut
        expr: process_open_fds{job="cordwood"} > 0.9 * process_max_fds
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is near its limit of open files."
