package dev.recency.cluster;

class HazelcastTest extends Scenarios {
  HazelcastTest() {
    super(Engine.Kind.HAZELCAST);
  }
}
