# What to do about each is in docs/operations.md.
groups:
  - name: karmalane
    rules:
      - alert: KarmaLaneDown
        expr: absent(karmalane_cluster_silos > 0)
        for: 1m
        labels: { severity: page }
        annotations:
          summary: "No node reports a working database and cluster."

      - alert: KarmaLaneDatabaseWentBack
        expr: time() - max(karmalane_database_rewind_time_seconds) < 86400
        labels: { severity: page }
        annotations:
          summary: "The database went back to an earlier state, and what was written since is lost."

      - alert: KarmaLaneDayOverdue
        expr: max by (scheme) (karmalane_day_overdue_seconds) > 300
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.scheme }} is five minutes past its cut-off, and has not settled."

      - alert: KarmaLaneDayStuck
        expr: max by (scheme) (karmalane_day_closing) == 1
        for: 5m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.scheme }} began to close a day, and has not finished."

      - alert: KarmaLaneSelfCheckFailed
        expr: max by (scheme) (karmalane_self_checks_failed) > 0
        labels: { severity: page }
        annotations:
          summary: "A day of {{ $labels.scheme }} does not replay, or karma is not conserved."

      - alert: KarmaLaneFailingRequests
        expr: sum(rate(karmalane_refusals_total{code=~"unavailable|internal_error"}[5m])) > 0.05 * sum(rate(http_server_request_duration_seconds_count[5m]))
        for: 5m
        labels: { severity: page }
        annotations:
          summary: "More than one request in twenty fails."

      - alert: KarmaLaneSelfCheckLate
        expr: max by (scheme) (karmalane_self_checks_waiting) > 0
        for: 30m
        labels: { severity: ticket }
        annotations:
          summary: "A settled day of {{ $labels.scheme }} has not been checked."

      - alert: KarmaLaneCertificateExpiring
        expr: min by (instance, use) (karmalane_certificate_expiry_time_seconds) - time() < 30 * 86400
        labels: { severity: ticket }
        annotations:
          summary: "The {{ $labels.use }} certificate of {{ $labels.instance }}, or one of its issuers, expires within 30 days."

      - alert: KarmaLaneOneSilo
        expr: max(karmalane_cluster_silos) == 1
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: "Only one silo is left."
