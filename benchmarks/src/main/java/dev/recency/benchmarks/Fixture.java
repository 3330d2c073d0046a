package dev.recency.benchmarks;

import static dev.recency.benchmarks.CacheSpec.Feature.BY_VALUE;
import static dev.recency.benchmarks.CacheSpec.Feature.STATISTICS;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;

/** A filled cache that has been seen to behave as its spec says, and key sequences to use on it. */
public final class Fixture {
  private static final double ZIPF_EXPONENT = 0.99;
  private static final int KEYS_PER_SLOT = 16;
  private static final int SAMPLE = 16_384;

  private final Contender contender;
  private final CacheSpec spec;
  private final Subject cache;
  private final Product[] values = new Product[64];

  /** Equal to the stored keys but not the same objects, as a caller's keys seldom are. */
  private final Object[] lookupKeys;

  /** Creates a cache that holds every key of {@link #hitKeys}. */
  public Fixture(Contender contender, CacheSpec spec) {
    this(contender, spec, contender.create(spec));
  }

  Fixture(Contender contender, CacheSpec spec, Subject cache) {
    this.contender = contender;
    this.spec = spec;
    this.cache = cache;
    Arrays.setAll(values, Product::new);
    // Some peers evict before they are quite full, so the keys that must hit leave an eighth free.
    lookupKeys = new Object[spec.capacity() - spec.capacity() / 8];
    Arrays.setAll(lookupKeys, spec.keys()::key);

    fillAndCheckBound();
    checkCopying();
    if (spec.has(STATISTICS)) {
      check(cache.hits().getAsLong() > 0, "counts no hits");
    }
  }

  /** Returns the cache. */
  public Subject cache() {
    return cache;
  }

  /** Returns a value to put, with no allocation. */
  public Product value(int anyNumber) {
    return values[anyNumber & (values.length - 1)];
  }

  /** Returns one thread's sequence of keys that are all present; its length is a power of two. */
  public Object[] hitKeys(int thread) {
    return sequence(lookupKeys.length, spec.capacity(), thread);
  }

  /** Returns one thread's sequence over many more keys than fit; its length is a power of two. */
  public Object[] evictingKeys(int thread) {
    // Long enough for the rare keys of one lap to be evicted before the next.
    return sequence(KEYS_PER_SLOT * spec.capacity(), 8 * spec.capacity(), thread);
  }

  /** Fills the room that {@link #hitKeys} leaves, so that the very first miss evicts. */
  public void topUp() {
    IntStream.range(lookupKeys.length, spec.capacity()).forEach(this::put);
  }

  /**
   * Threads share no sequence: in a shared one, a thread that catches up with another hits all that
   * the other has just loaded, and stays there.
   */
  private Object[] sequence(int distinctKeys, int wantedLength, int thread) {
    int length = Math.max(1 << 20, Math.min(1 << 24, 2 * Integer.highestOneBit(wantedLength - 1)));
    var random = new SplittableRandom(thread);
    var zipf = RejectionInversionZipfSampler.of(random::nextLong, distinctKeys, ZIPF_EXPONENT);
    Object[] keys = new Object[length];
    for (int i = 0; i < length; i++) {
      int rank = zipf.sample() - 1;
      keys[i] = rank < lookupKeys.length ? lookupKeys[rank] : spec.keys().key(rank);
    }
    return keys;
  }

  private void fillAndCheckBound() {
    int offered = spec.capacity() + spec.capacity() / 16;
    for (int rank = offered - 1; rank >= 0; rank--) {
      put(rank);
    }
    // Caffeine evicts in the background, and cache2k rounds its bound up to fit its segments.
    long deadline = System.nanoTime() + SECONDS.toNanos(2) + 1_000L * spec.capacity();
    double mostKept = (spec.capacity() + spec.capacity() / 64.0) / offered;
    while (contender != Contender.MAP && sharePresent(offered) > mostKept) {
      check(System.nanoTime() < deadline, "is not bounded");
      LockSupport.parkNanos(MILLISECONDS.toNanos(10));
    }
    for (int rank = lookupKeys.length; rank < offered; rank++) {
      cache.remover().accept(spec.keys().key(rank));
    }
    for (int rank = 0; rank < lookupKeys.length; rank++) {
      if (!cache.presence().test(lookupKeys[rank])) {
        put(rank);
      }
    }
    check(sharePresent(lookupKeys.length) == 1, "holds less than its capacity");
  }

  /** Looks at an even sample of the keys below a rank, or at all of them if they are few. */
  private double sharePresent(int ranks) {
    int step = 1 + ranks / SAMPLE;
    return IntStream.iterate(0, rank -> rank < ranks, rank -> rank + step)
        .map(rank -> cache.presence().test(spec.keys().key(rank)) ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private void put(int rank) {
    cache.put(spec.keys().key(rank), spec.has(BY_VALUE) ? new Product(rank) : value(rank));
  }

  private void checkCopying() {
    Product written = new Product(0);
    cache.put(lookupKeys[0], written);
    Product first = (Product) requireNonNull(cache.get(lookupKeys[0]));
    Product second = (Product) requireNonNull(cache.get(lookupKeys[0]));
    if (spec.has(BY_VALUE)) {
      written.tags.clear();
      first.tags.clear();
      check(second.tags.equals(new Product(0).tags), "does not store by value");
    } else {
      check(first == written && second == written, "does not store by reference");
    }
  }

  private void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(contender.label + " " + otherwise + ", given " + spec);
    }
  }
}
