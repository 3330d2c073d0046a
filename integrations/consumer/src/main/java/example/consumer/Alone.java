package example.consumer;

import dev.recency.LruCache;
import java.time.Duration;

/** Uses {@link LruCache} alone: eviction, loading, a lifetime, views and statistics. */
final class Alone {
  private Alone() {}

  public static void main(String[] args) {
    LruCache<String, Integer> ages = LruCache.withCapacity(3);
    ages.put("adam", 29);
    ages.put("john", 26, Duration.ofHours(1));
    ages.get("angela", name -> 24);
    ages.get("john");
    ages.put("zorro", 141);
    System.out.println(ages);
    System.out.println("evictions " + ages.stats().evictions());
  }
}
