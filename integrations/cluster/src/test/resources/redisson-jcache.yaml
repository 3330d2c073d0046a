singleServerConfig:
  address: "redis://127.0.0.1:${engine.port}"
