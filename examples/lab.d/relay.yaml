services:
  relay:
    partners:
      partner:
        address: 99920000001
        numbers: [99921xxxxxx]
        mode: mo
  billing:
    charge-on: submission
