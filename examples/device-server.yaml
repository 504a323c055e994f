# A node that only keeps the register of devices and pairings. Another node asks it with:
#   services: {devices: {server: {url: "http://127.0.0.1:8087", token: lab-token}}}
network:
  service-centre: 99910000001
  country-code: 999
  subscribers: [99911xxxxxx]

state:
  cluster:
    listen: 127.0.0.1:5707

http:
  listen: 127.0.0.1:8087
  tokens:
    # lab-token
    lab:
      role: operator
      hash: sha256:e98e88f1824ed5e30629d1f0a0dedc5c2d7d4ad926425dc58e2c0224032a69d4

services:
  admin: {}
  devices: {}
