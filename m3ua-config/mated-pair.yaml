# Two STPs that share the load, each able to carry all of it. Goes with sctp-config/mated-pair.yaml.
variant: itu
point-code: 0-12-4
network-indicator: 2
application-servers:
  stp-a:
    associations: [stp-a]
    routing-context: 1
    destinations: [0-25-0]
  stp-b:
    associations: [stp-b]
    routing-context: 1
    destinations: [0-25-1]
routes:
  - to: [0-25-0, 0-25-1]
  # A partner that is best reached through the first STP, knows us by another title and takes 200 dialogs a second.
  - prefix: "9992"
    numbering-plan: e164
    to: [0-25-0]
    backup: [0-25-1]
    calling-title: "99910000003"
    service-centre: "99910000003"
    rate: 200
