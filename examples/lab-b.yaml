# The second of two nodes of one cluster on this host. It adds 1 to each port that it listens on.
include: [lab-a.yaml]

state:
  cluster:
    node: 1
    listen: 127.0.0.1:5702

ss7:
  sctp:
    associations:
      stp:
        local: 127.0.0.1:2907

http:
  listen: 127.0.0.1:8081

smpp:
  listen: 127.0.0.1:2776

ucp:
  server:
    listen: 127.0.0.1:5001

sip:
  listen: 127.0.0.1:5061
