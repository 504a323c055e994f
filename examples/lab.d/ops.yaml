http:
  listen: 127.0.0.1:8080
  tokens:
    # lab-token
    lab:
      role: operator
      hash: sha256:e98e88f1824ed5e30629d1f0a0dedc5c2d7d4ad926425dc58e2c0224032a69d4
    # chat-token
    chat:
      role: application
      hash: sha256:f782c6855e3280eaef1d6f6de3556ffd08decd912ef0a064e4466b1c28d3fb13
  client:
    hosts: [127.0.0.1]

services:
  admin: {}
