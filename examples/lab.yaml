# One node on the lab network, which `signalbox sim` plays. Every address is on loopback.
include: [lab.d]

network:
  service-centre: 99910000001
  country-code: 999
  trunk-prefix: 0
  international-prefix: 00
  subscribers: [99911xxxxxx]
  time-zone: UTC

state:
  cluster:
    listen: 127.0.0.1:5701

services:
  centre:
    # The lab's MSCs, and the foreign one at which its subscribers roam.
    accept-from: [9991*, 99930000008]
    retry: [1s, 2s, 5s, 15s, 1m, 10m]
  ussd:
    accept-from: [99910000006]
