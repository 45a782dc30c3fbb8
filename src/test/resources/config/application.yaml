logging:
  level:
    root: warn
