# A forwarding gateway between the lab's node and the partner's, for relay in IP mode. It has no signalling links.
# Both centres bind to it. Its ports are the lab's plus 18.
network:
  service-centre: 99940000001
  country-code: 999
  subscribers: []

state:
  cluster:
    listen: 127.0.0.1:5719

smpp:
  listen: 127.0.0.1:2793

http:
  listen: 127.0.0.1:8098
  tokens:
    # lab-token
    lab:
      role: operator
      hash: sha256:e98e88f1824ed5e30629d1f0a0dedc5c2d7d4ad926425dc58e2c0224032a69d4

services:
  centre: {}
  applications:
    accounts:
      - {name: home, password: labpass, window: 100, rate: 10000}
      - {name: partner, password: labpass, window: 100, rate: 10000}
  relay:
    partners:
      home: {address: 99910000001, mode: ip, account: home, transit: true}
      partner: {address: 99920000001, mode: ip, account: partner, transit: true}
