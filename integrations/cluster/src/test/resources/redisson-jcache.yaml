singleServerConfig:
  address: "redis://127.0.0.1:${engine.port}"
  connectionMinimumIdleSize: 2
  dnsMonitoringInterval: -1
  retryAttempts: 0
  timeout: 10000
