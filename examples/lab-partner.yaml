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
