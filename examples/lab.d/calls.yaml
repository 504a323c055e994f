ss7:
  isup: {}

ucp:
  server:
    listen: 127.0.0.1:5000
    accounts:
      "5000":
        password: labpass
        # While it is logged in, it gets the messages for the short code 5000.
        application: lab
        senders: ["*"]

services:
  ucp: {}
  missed-calls:
    service-centre: 99910000002
    service-numbers: [47000x]
    retry: 2s
