# The lab's presence registry as a node of its own. Its ports are the lab's plus 5.
# The centre that it serves replaces the servers and bindings under services.presence with
#   registry: {url: "http://127.0.0.1:8085", token: lab-token}
network:
  service-centre: 99910000001
  country-code: 999
  subscribers: [99911xxxxxx]

state:
  cluster:
    listen: 127.0.0.1:5706

http:
  listen: 127.0.0.1:8085
  tokens:
    # lab-token
    lab:
      role: operator
      hash: sha256:e98e88f1824ed5e30629d1f0a0dedc5c2d7d4ad926425dc58e2c0224032a69d4
    # chat-token
    chat:
      role: application
      hash: sha256:f782c6855e3280eaef1d6f6de3556ffd08decd912ef0a064e4466b1c28d3fb13

services:
  admin: {}
  presence:
    centre: {url: "http://127.0.0.1:8080", token: lab-token}
    servers:
      chat: {priority: 10}
    bindings:
      - {number: "99911000007", servers: [chat]}
