# The partner's centre in the lab: another operator's node, behind the same STP. Its ports are the lab's plus 9.
include: [lab.yaml]

network:
  service-centre: 99920000001
  subscribers: [99921xxxxxx]

state:
  cluster:
    listen: 127.0.0.1:5710

ss7:
  sctp:
    associations:
      stp:
        local: 127.0.0.1:2915
  m3ua:
    point-code: 300
  map:
    other-titles: []

http:
  listen: 127.0.0.1:8089

smpp:
  listen: 127.0.0.1:2784

ucp:
  server:
    listen: 127.0.0.1:5009

sip:
  listen: 127.0.0.1:5069

services:
  devices: off
  aliases:
    prefix: "99929"
  home-routing:
    imsi-prefix: "001028"
  missed-calls: off
  presence:
    bindings: []
  profiles:
    initial:
      - {number: "99921000002", block: ["99911000066"]}
      - {number: "99921000003", forward: "99911000004"}
  relay:
    partners:
      # Seen from here, the partner is the lab's own node.
      partner:
        address: 99910000001
        numbers: [99911xxxxxx]
