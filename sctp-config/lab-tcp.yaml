# The lab's link: M3UA over TCP, for a machine without SCTP.
associations:
  stp:
    transport: tcp
    local: 127.0.0.1:2906
    remote: 127.0.0.1:2905
