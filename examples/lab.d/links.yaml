ss7:
  sctp: ../../sctp-config/lab-tcp.yaml
  m3ua: ../../m3ua-config/lab.yaml
  map:
    other-titles: ["99910000002"]
