package example.limits;

import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.distributed.proxy.ProxyManager;
import io.github.bucket4j.grid.jcache.Bucket4jJCache;
import java.time.Duration;
import javax.cache.Cache;
import javax.cache.CacheManager;

/** Allows each client so many requests a day. A client whose bucket is evicted starts afresh. */
final class RateLimiter {
  private final ProxyManager<String> buckets;
  private final BucketConfiguration allowance;

  RateLimiter(CacheManager manager, int requestsPerDay) {
    Cache<String, byte[]> cache = manager.getCache("buckets", String.class, byte[].class);
    buckets = Bucket4jJCache.entryProcessorBasedBuilder(cache).build();
    allowance =
        BucketConfiguration.builder()
            .addLimit(
                limit ->
                    limit
                        .capacity(requestsPerDay)
                        .refillIntervally(requestsPerDay, Duration.ofDays(1)))
            .build();
  }

  boolean admit(String client) {
    return buckets.getProxy(client, () -> allowance).tryConsume(1);
  }

  void pardon(String client) {
    buckets.removeProxy(client);
  }
}
