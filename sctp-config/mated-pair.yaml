# One association to each STP of a mated pair. Goes with m3ua-config/mated-pair.yaml.
associations:
  stp-a:
    transport: sctp
    local: 127.0.0.1:2906
    remote: 127.0.0.1:2905
  stp-b:
    transport: sctp
    local: 127.0.0.2:2906
    remote: 127.0.0.2:2905
