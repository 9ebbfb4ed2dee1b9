# Rules for a cluster, in addition to alerts.yml.
groups:
  - name: cordwood-cluster
    rules:
      - alert: CordwoodNodeDown
        expr: vl_insert_remote_is_reachable == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot reach the storage node {{ $labels.addr }}."
      - alert: CordwoodBehindKafka
        expr: cordwood_kafka_lag_seconds > 60
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is {{ $value | humanizeDuration }} behind Kafka."
      - alert: CordwoodCannotReadKafka
        expr: cordwood_kafka_halted_partitions > 0 or cordwood_kafka_reachable == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot use Kafka, or lacks records that it has dropped; see its log."
