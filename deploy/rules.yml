# Rules over logs, for cordwood -rule=deploy/rules.yml. docs/alerting.md has the reference.
groups:
  - name: api
    type: vlogs # LogsQL. Without a time filter, a rule reads one interval.
    interval: 1m
    rules:
      - alert: ManyErrors
        expr: 'level:=error | stats by (app) count() errors | filter errors:>10'
        for: 2m
        keep_firing_for: 5m
        labels:
          severity: page
        annotations:
          summary: '{{ $labels.app }} logged {{ $value | humanize }} errors in a minute.'
          example: >-
            {{ with query (printf "level:=error app:=%q | stats count() n, row_any(_msg) row" $labels.app) -}}
            {{ . | first | label "row" }}
            {{- end }}

      - alert: ApiIsSilent
        expr: '_time:10m app:=api | stats count() logs | filter logs:=0'
        labels:
          severity: warning
        annotations:
          summary: The API has logged nothing for ten minutes.

      - record: api:duration:mean
        expr: |
          app:="api" | unpack_json | extract_regexp "https?://(?P<domain>[^/]+)"
            | stats by (path, domain) avg(duration) mean

  - name: shares
    type: logql
    rules:
      - alert: HighErrorShare
        expr: |
          sum by (app) (rate({app=~".+"} |= "error" [5m]))
            / sum by (app) (rate({app=~".+"} [5m])) > 0.05
        for: 10m
        annotations:
          summary: '{{ $value | humanizePercentage }} of the logs of {{ $labels.app }} are errors.'
