# promtool test rules deploy/monitoring/alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: a healthy installation raises nothing
    interval: 1m
    input_series:
      - { series: 'up{job="selmaint", instance="a"}', values: 1x30 }
      - { series: 'selmaint_messages_lag_seconds{queue="q"}', values: 1x30 }
      - { series: 'selmaint_outbox_age_seconds{queue="q"}', values: 1x30 }
      - { series: 'selmaint_messages_parked{queue="q"}', values: 0x30 }
      - { series: 'selmaint_solve_duration_seconds_count{status="unknown"}', values: 1x30 }
      - { series: selmaint_plan_gap_count, values: 0+1x30 }
      - { series: 'selmaint_plan_gap_bucket{le="0.01"}', values: 0+1x30 }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 30m, exp_samples: [] }

  - name: each fault raises its alert
    interval: 1m
    input_series:
      - { series: 'up{job="selmaint", instance="a"}', values: 0x30 }
      - { series: 'selmaint_messages_lag_seconds{queue="q"}', values: 0+60x30 }
      - { series: 'selmaint_outbox_age_seconds{queue="q"}', values: 0+60x30 }
      - { series: 'selmaint_messages_parked{queue="q"}', values: 1x30 }
      - { series: 'selmaint_solve_duration_seconds_count{status="unknown"}', values: _x25 1x5 }
      - { series: selmaint_plan_gap_count, values: 0+2x30 }
      - { series: 'selmaint_plan_gap_bucket{le="0.01"}', values: 0+1x30 }
      - series: http_server_request_duration_seconds_count{job="selmaint", http_route="/health/ready", http_response_status_code="503"}
        values: 0+6x30
      - series: >-
          http_server_request_duration_seconds_count{job="selmaint", http_route="/v1/facts", http_request_method="POST", http_response_status_code="429"}
        values: 0+6x30
      - series: http_server_request_duration_seconds_count{job="selmaint", http_route="/v1/plans", http_response_status_code="500"}
        values: 0+6x30
    promql_expr_test:
      - expr: count(count by (alertname) (ALERTS{alertstate="firing"}))
        eval_time: 30m
        exp_samples: [{ labels: "{}", value: 10 }]

  - name: each subscription and feed raises only its own alert, and once however many processes report it
    interval: 1m
    input_series:
      - { series: 'up{job="selmaint", instance="a"}', values: 1x40 }
      - { series: 'selmaint_deliveries_overdue{subscription="slow", instance="a"}', values: 3x40 }
      - { series: 'selmaint_deliveries_overdue{subscription="slow", instance="b"}', values: 3x40 }
      - { series: 'selmaint_deliveries_overdue{subscription="well"}', values: 0x40 }
      - { series: 'selmaint_deliveries_failed{subscription="gone"}', values: 1x40 }
      - { series: 'selmaint_deliveries_failed{subscription="well"}', values: 0x40 }
      - { series: 'selmaint_polls_failing{subscription="locked"}', values: 1x40 }
      - { series: 'selmaint_polls_failing{subscription="well"}', values: 0x35 1x5 }
      - { series: 'selmaint_feed_connected{feed="down"}', values: 0x40 }
      - { series: 'selmaint_feed_silence_seconds{feed="down"}', values: 30000+60x40 }
      - { series: 'selmaint_feed_connected{feed="silent"}', values: 1x40 }
      - { series: 'selmaint_feed_silence_seconds{feed="silent"}', values: 30000+60x40 }
      - { series: 'selmaint_feed_connected{feed="well"}', values: 1x35 0x5 }
      - { series: 'selmaint_feed_silence_seconds{feed="well"}', values: 0+60x40 }
      - { series: 'selmaint_feed_gaps{feed="forgotten"}', values: 1x40 }
      - { series: 'selmaint_feed_gaps{feed="well"}', values: 0x40 }
      - { series: 'selmaint_feed_unreadable{feed="garbled"}', values: 2x40 }
      - { series: 'selmaint_feed_unreadable{feed="well"}', values: 0x40 }
    promql_expr_test:
      - expr: count by (alertname, subscription, feed) (ALERTS{alertstate="firing"})
        eval_time: 40m
        exp_samples:
          - { labels: '{alertname="SelMaintDeliveriesOverdue", subscription="slow"}', value: 1 }
          - { labels: '{alertname="SelMaintDeliveriesFailed", subscription="gone"}', value: 1 }
          - { labels: '{alertname="SelMaintPollsFailing", subscription="locked"}', value: 1 }
          - { labels: '{alertname="SelMaintFeedDown", feed="down"}', value: 1 }
          - { labels: '{alertname="SelMaintFeedSilent", feed="silent"}', value: 1 }
          - { labels: '{alertname="SelMaintFeedGap", feed="forgotten"}', value: 1 }
          - { labels: '{alertname="SelMaintFeedUnreadable", feed="garbled"}', value: 1 }
