package dev.recency.benchmarks;

import java.util.stream.IntStream;

/** Puts into a new cache, and then gets, 65,536 strings that all have one hash code. */
final class Flood implements Batch {
  private static final int BLOCKS = 16;

  private final Contender contender;
  private final String[] keys = collidingKeys();
  private final Product value = new Product(0);

  Flood(Contender contender) {
    this.contender = contender;
  }

  /** "Aa" and "BB" have equal hash codes, and so have all equally long strings made of them. */
  static String[] collidingKeys() {
    return IntStream.range(0, 1 << BLOCKS)
        .mapToObj(bits -> Integer.toBinaryString(bits | 1 << BLOCKS).substring(1))
        .map(digits -> digits.replace("0", "Aa").replace("1", "BB"))
        .toArray(String[]::new);
  }

  @Override
  public int run(int done) {
    try (Subject cache = contender.create(CacheSpec.of(keys.length, KeyType.STRING))) {
      for (String key : keys) {
        cache.put(key, value);
      }
      for (String key : keys) {
        Batch.hit(cache.get(key));
      }
    }
    return 2 * keys.length;
  }
}
