# Prometheus rules, for a job named "selmaint" that scrapes /metrics of every process.
# Each process reports the backlog of the whole installation, so those gauges take the max, never the sum.
groups:
  - name: selmaint
    rules:
      - alert: SelMaintAbsent
        expr: absent(up{job="selmaint"} == 1)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No SelMaint process can be scraped.
          description: Either all are down, or the scrape is refused. No other SelMaint alert can be trusted meanwhile.

      - alert: SelMaintProcessDown
        expr: up{job="selmaint"} == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} does not answer."
          description: Its messages wait for another copy of its role. The last lines of its log say why it ended.

      - alert: SelMaintNotReady
        expr: >-
          sum by (instance) (rate(http_server_request_duration_seconds_count{job="selmaint", http_route="/health/ready",
          http_response_status_code="503"}[2m])) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} is running but cannot work."
          description: Its /health/ready names what is down, such as the database or the broker.

      - alert: SelMaintRefusingFacts
        expr: >-
          sum(rate(http_server_request_duration_seconds_count{job="selmaint", http_route="/v1/facts", http_request_method="POST",
          http_response_status_code=~"429|503"}[2m])) > 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: Senders of facts are being told to come back later.
          description: A sender that does not retry is losing facts. See GET /v1/queues for the backlog, and the broker's state.

      - alert: SelMaintFailingRequests
        expr: sum by (http_route) (rate(http_server_request_duration_seconds_count{job="selmaint", http_response_status_code="500"}[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.http_route }} keeps failing."
          description: The log has the cause under the trace id of each answer.

      - alert: SelMaintOutboxStuck
        expr: max by (queue) (selmaint_outbox_age_seconds) > 60
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The broker has not confirmed a message for {{ $labels.queue }} in {{ $value | humanizeDuration }}.
          description: The message is safe in the database. Check that RabbitMQ is up and has no memory or disk alarm.

      - alert: SelMaintLagging
        expr: max by (queue) (selmaint_messages_lag_seconds) > 120
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.queue }} is {{ $value | humanizeDuration }} behind."
          description: Alerts and plans are late. The role in the queue's name is down, or needs more copies.

      - alert: SelMaintMessagesParked
        expr: max by (queue) (selmaint_messages_parked) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.queue }} has {{ $value }} parked."
          description: A fact, an alert or a plan may be missing until they are replayed. GET /v1/parked-messages gives the causes.

      # A series begins with its first count, which increase() does not see.
      - alert: SelMaintNoPlanInTime
        expr: >-
          increase(selmaint_solve_duration_seconds_count{status="unknown"}[15m]) > 0
          or (selmaint_solve_duration_seconds_count{status="unknown"} unless selmaint_solve_duration_seconds_count{status="unknown"} offset 15m)
        labels: { severity: warning }
        annotations:
          summary: A solve on {{ $labels.instance }} reached its time limit without a plan.
          description: Raise SELMAINT_TIME_LIMIT, or give the planner more processor time.

      - alert: SelMaintWideGap
        expr: round(sum(increase(selmaint_plan_gap_count[1h])) - sum(increase(selmaint_plan_gap_bucket{le="0.01"}[1h]))) > 0
        labels: { severity: info }
        annotations:
          summary: "{{ $value }} plans of the last hour are not proved within 1% of the best."
          description: They meet every limit. A higher SELMAINT_TIME_LIMIT may improve them.

      - alert: SelMaintDeliveriesOverdue
        expr: max by (subscription) (selmaint_deliveries_overdue) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $value }} deliveries to {{ $labels.subscription }} have waited more than 15 minutes."
          description: Crews may not know of their work. GET /v1/deliveries?status=pending shows each one's last attempts.

      - alert: SelMaintDeliveriesFailed
        expr: max by (subscription) (selmaint_deliveries_failed) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $value }} deliveries to {{ $labels.subscription }} were given up on."
          description: Remove the cause, then POST /v1/subscriptions/{{ $labels.subscription }}/retry.

      - alert: SelMaintPollsFailing
        expr: max by (subscription) (selmaint_polls_failing) > 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.subscription }} cannot be asked what work was done."
          description: Maintained components look unmaintained meanwhile. The subscription's state.pollError has the cause.

      - alert: SelMaintFeedDown
        expr: max by (feed) (selmaint_feed_connected) == 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: The feed {{ $labels.feed }} is not reading.
          description: Its assets' alerts and plans rest on old facts. GET /v1/feeds/{{ $labels.feed }} has the cause.

      # Six hours suits a fleet that reports hourly or more often. A feed that is down has its own alert.
      - alert: SelMaintFeedSilent
        expr: min by (feed) (selmaint_feed_silence_seconds) > 6 * 3600 and on (feed) max by (feed) (selmaint_feed_connected) == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The feed {{ $labels.feed }} is connected, but has brought nothing for {{ $value | humanizeDuration }}.
          description: Its senders have stopped, or now publish somewhere else.

      - alert: SelMaintFeedGap
        expr: max by (feed) (selmaint_feed_gaps) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The feed {{ $labels.feed }} may have missed messages.
          description: GET /v1/feeds/{{ $labels.feed }} says when. Send that time's facts again, and dismiss the gap.

      - alert: SelMaintFeedUnreadable
        expr: max by (feed) (selmaint_feed_unreadable) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The feed {{ $labels.feed }} keeps {{ $value }} messages that it could not read.
          description: Their facts do not count until they are replayed. GET /v1/feeds/{{ $labels.feed }}/unreadable gives the causes.
