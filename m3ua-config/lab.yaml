# The lab: the node is an ASP of one STP, which is sent every global title.
variant: itu
point-code: 100
network-indicator: 2
application-servers:
  stp:
    role: asp
    associations: [stp]
    routing-context: 1
    traffic-mode: loadshare
    destinations: [200]
routes:
  - to: [200]
