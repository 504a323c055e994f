# One SCTP association to one STP. Put in the addresses that its owner gives you.
associations:
  stp:
    transport: sctp
    local: 127.0.0.1:2906
    remote: 127.0.0.1:2905
