# The first of two nodes of one cluster on this host. Give both the same data folder.
include: [lab.yaml]

state:
  cluster:
    node: 0
    members: [127.0.0.1:5701, 127.0.0.1:5702]
