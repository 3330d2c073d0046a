/** Exports nothing, and opens just one of its two packages to the cache. */
module example.consumer {
  requires dev.recency;
  requires java.management;
  requires static org.jspecify;

  opens example.consumer.open to
      dev.recency;
}
