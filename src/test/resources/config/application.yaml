logging:
  level:
    root: warn

egaa:
  jobs:
    warm-up: false
    workers: 2
    shutdown-grace: 0s
