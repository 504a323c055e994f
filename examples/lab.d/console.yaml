services:
  console:
    title: Lab
