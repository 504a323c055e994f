sip:
  listen: 127.0.0.1:5060
  domain: example.org
  proxies: [127.0.0.1:5070]

services:
  aliases:
    prefix: "99919"
  presence:
    servers:
      sip: {priority: 5}
