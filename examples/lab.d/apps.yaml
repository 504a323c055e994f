smpp:
  listen: 127.0.0.1:2775
services:
  applications:
    accounts:
      - name: lab
        password: labpass
        senders: ["*"]
        short-codes: ["5000"]
        window: 100
        rate: 10000
      - name: chat
        password: chatpass
  presence:
    servers:
      chat: {priority: 10}
    bindings:
      - {number: "99911000007", servers: [chat]}
