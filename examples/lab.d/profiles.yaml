services:
  home-routing:
    imsi-prefix: "001018"
  profiles:
    initial:
      - {number: "99911000002", block: ["99911000066"]}
      - {number: "99911000003", forward: "99911000004"}
      - {number: "99911000005", filters: [lottery]}
