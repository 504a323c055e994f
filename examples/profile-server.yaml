# A node that only keeps profiles. Another node asks it with:
#   services: {profiles: {server: {url: "http://127.0.0.1:8088", token: lab-token}}}
network:
  service-centre: 99910000001
  country-code: 999
  subscribers: [99911xxxxxx]

state:
  cluster:
    listen: 127.0.0.1:5708

http:
  listen: 127.0.0.1:8088
  tokens:
    # lab-token
    lab:
      role: operator
      hash: sha256:e98e88f1824ed5e30629d1f0a0dedc5c2d7d4ad926425dc58e2c0224032a69d4

services:
  admin: {}
  profiles: {}
