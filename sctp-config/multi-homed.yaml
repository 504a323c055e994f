# One SCTP association over two networks. It stays up while either path works.
associations:
  stp:
    transport: sctp
    local: 127.0.0.1:2906
    extra-local-hosts: [127.0.0.2]
    remote: 127.0.0.1:2905
    extra-remote-hosts: [127.0.0.2]
