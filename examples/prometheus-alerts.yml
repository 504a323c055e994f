# Sample alert rules. Adjust the thresholds to your traffic. They expect a scrape job like this, with a read-only token:
#
#   scrape_configs:
#     - job_name: signalbox
#       authorization: {credentials_file: /etc/prometheus/signalbox-token}
#       static_configs: [{targets: ["127.0.0.1:8080"]}]
groups:
  - name: signalbox
    rules:
      - alert: SignalboxDown
        expr: up{job="signalbox"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer"

      - alert: SignalboxAlarm
        expr: signalbox_alarm == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has raised {{ $labels.name }}; `signalbox status` says why"

      - alert: SignalboxNoSignalling
        expr: max by (instance) (signalbox_m3ua_active) == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has no active M3UA association"

      - alert: SignalboxBacklogGrows
        expr: signalbox_messages_stored > 10000 and deriv(signalbox_messages_stored[15m]) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} messages are waiting, and the number is rising"

      - alert: SignalboxDeliveriesFail
        expr: >
          sum(rate(signalbox_messages_settled_total{outcome=~"undeliverable|expired"}[15m]))
          / sum(rate(signalbox_messages_settled_total[15m])) > 0.1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of messages end undelivered"

      - alert: SignalboxOverloaded
        expr: rate(signalbox_events_refused_total[5m]) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} refuses traffic because its event queue is full"

      - alert: SignalboxServiceFails
        expr: increase(signalbox_service_failures_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The service {{ $labels.service }} threw an exception on {{ $labels.instance }}"

      - alert: SignalboxHttpErrors
        expr: sum by (instance) (rate(signalbox_http_requests_total{status=~"5.."}[5m])) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} fails HTTP requests"

      - alert: SignalboxHeapFull
        expr: jvm_gc_live_data_size_bytes{job="signalbox"} / jvm_gc_max_data_size_bytes > 0.85
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is running out of memory"
