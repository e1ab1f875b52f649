# promtool test rules deploy/monitoring/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: All is well for ten minutes, and then everything goes wrong
    interval: 1m
    input_series:
      - { series: 'karmalane_cluster_silos', values: 2x10 1x40 0x10 }
      - { series: 'karmalane_day_overdue_seconds{scheme="i94"}', values: 0x10 60+60x50 }
      - { series: 'karmalane_day_closing{scheme="i94"}', values: 0x10 1x50 }
      - { series: 'karmalane_self_checks_failed{scheme="i94"}', values: 0x10 1x50 }
      - { series: 'karmalane_self_checks_waiting{scheme="i94"}', values: 0x10 1x50 }
      - { series: 'karmalane_refusals_total{code="unavailable"}', values: 0x10 10+10x50 }
      - { series: 'http_server_request_duration_seconds_count', values: 0+100x61 }
    alert_rule_test:
      - alertname: KarmaLaneDown
        eval_time: 10m
      - alertname: KarmaLaneDown
        eval_time: 55m
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations: { summary: "No node reports a working database and cluster." }
      - alertname: KarmaLaneDayOverdue
        eval_time: 10m
      - alertname: KarmaLaneDayOverdue
        eval_time: 45m
        exp_alerts:
          - exp_labels: { severity: page, scheme: i94 }
            exp_annotations: { summary: "i94 is five minutes past its cut-off, and has not settled." }
      - alertname: KarmaLaneDayStuck
        eval_time: 10m
      - alertname: KarmaLaneDayStuck
        eval_time: 45m
        exp_alerts:
          - exp_labels: { severity: page, scheme: i94 }
            exp_annotations: { summary: "i94 began to close a day, and has not finished." }
      - alertname: KarmaLaneSelfCheckFailed
        eval_time: 10m
      - alertname: KarmaLaneSelfCheckFailed
        eval_time: 45m
        exp_alerts:
          - exp_labels: { severity: page, scheme: i94 }
            exp_annotations: { summary: "A day of i94 does not replay, or karma is not conserved." }
      - alertname: KarmaLaneFailingRequests
        eval_time: 10m
      - alertname: KarmaLaneFailingRequests
        eval_time: 45m
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations: { summary: "More than one request in twenty fails." }
      - alertname: KarmaLaneSelfCheckLate
        eval_time: 10m
      - alertname: KarmaLaneSelfCheckLate
        eval_time: 45m
        exp_alerts:
          - exp_labels: { severity: ticket, scheme: i94 }
            exp_annotations: { summary: "A settled day of i94 has not been checked." }
      - alertname: KarmaLaneOneSilo
        eval_time: 10m
      - alertname: KarmaLaneOneSilo
        eval_time: 45m
        exp_alerts:
          - exp_labels: { severity: ticket }
            exp_annotations: { summary: "Only one silo is left." }

  - name: A certificate has 30 days and 15 minutes left, and is renewed after half an hour
    interval: 1m
    input_series:
      - { series: 'karmalane_certificate_expiry_time_seconds{instance="a", use="cluster"}', values: 2592900x30 31536000x30 }
      - { series: 'karmalane_certificate_expiry_time_seconds{instance="a", use="https"}', values: 31536000x60 }
    alert_rule_test:
      - alertname: KarmaLaneCertificateExpiring
        eval_time: 14m
      - alertname: KarmaLaneCertificateExpiring
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: ticket, instance: a, use: cluster }
            exp_annotations: { summary: "The cluster certificate of a, or one of its issuers, expires within 30 days." }
      - alertname: KarmaLaneCertificateExpiring
        eval_time: 32m

  # The clock starts at 0, which is also the gauge's word for never, so the first day says nothing.
  - name: The database goes back after 30 hours, and the alert lasts a day
    interval: 5m
    input_series:
      - { series: 'karmalane_database_rewind_time_seconds', values: 0x359 108000x300 }
    alert_rule_test:
      - alertname: KarmaLaneDatabaseWentBack
        eval_time: 29h
      - alertname: KarmaLaneDatabaseWentBack
        eval_time: 53h
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations: { summary: "The database went back to an earlier state, and what was written since is lost." }
      - alertname: KarmaLaneDatabaseWentBack
        eval_time: 54h30m
