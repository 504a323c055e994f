services:
  devices:
    own-centres: [99910000003]
    # The lab also believes the foreign SMSC on who wrote a message. An operator would not.
    other-centres: [99930000001]
    devices:
      - {code: "7001", imsi: "001019000000001", serving-node: 99910000008}
      - {code: "7002", imsi: "001019000000002"}
    pairings:
      - {device: "7001", phone: "99911000001"}
