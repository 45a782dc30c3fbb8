server:
  address: 127.0.0.1
  port: 8080

spring:
  application:
    name: egaa
  main:
    banner-mode: "off"
  mvc:
    formcontent:
      filter:
        enabled: false
  servlet:
    multipart:
      # The upload route enforces its own limit while it reads.
      resolve-lazily: true
      max-file-size: -1
      max-request-size: -1
  datasource:
    hikari:
      maximum-pool-size: 12
      connection-timeout: 5000

springdoc:
  writer-with-order-by-keys: false
  paths-to-match: /v1/**
  default-produces-media-type: application/json
  override-with-generic-response: false
  swagger-ui:
    try-it-out-enabled: true
    display-request-duration: true
    disable-swagger-default-url: true

logging:
  level:
    org.flywaydb: warn
    org.springdoc: error
    com.zaxxer.hikari: warn
