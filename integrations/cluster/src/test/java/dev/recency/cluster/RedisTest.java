package dev.recency.cluster;

class RedisTest extends Scenarios {
  RedisTest() {
    super(Engine.Kind.REDIS);
  }
}
