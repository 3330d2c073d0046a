package dev.recency.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.recency.LruCache;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A reader who gets a value sees what was written into it, by each way that a value gets in. */
@Outcome(id = "-1", expect = ACCEPTABLE, desc = "What was there before")
@Outcome(id = "1", expect = ACCEPTABLE, desc = "The new value, whole")
public final class Publication {
  private Publication() {}

  /** Its field is not final, so only the cache can publish it safely. */
  static final class Box {
    int content;

    Box(int content) {
      this.content = content;
    }
  }

  private static int open(@Nullable Box box) {
    return box == null ? -1 : box.content;
  }

  private static LruCache<String, Box> holding(String... keys) {
    LruCache<String, Box> cache = LruCache.withCapacity(4);
    for (String key : keys) {
      cache.put(key, new Box(-1));
    }
    return cache;
  }

  /** A new node at the head of a chain. */
  @JCStressTest
  @JCStressMeta(Publication.class)
  @State
  public static class Insertion {
    private final LruCache<String, Box> cache = holding();

    @Actor
    public void write() {
      cache.put("key", new Box(1));
    }

    @Actor
    public void read(I_Result result) {
      result.r1 = open(cache.get("key"));
    }
  }

  /** A new value in the same node. */
  @JCStressTest
  @JCStressMeta(Publication.class)
  @State
  public static class UpdateInPlace {
    private final LruCache<String, Box> cache = holding("key");

    @Actor
    public void write() {
      cache.put("key", new Box(1));
    }

    @Actor
    public void read(I_Result result) {
      result.r1 = open(cache.getOrDefault("key", new Box(0)));
    }
  }

  /** A node with a deadline in place of one without, within a chain. Unset, it would be past. */
  @JCStressTest
  @JCStressMeta(Publication.class)
  @State
  public static class Replacement {
    private final LruCache<String, Box> cache = holding("Aa", "BB");

    @Actor
    public void write() {
      cache.put("Aa", new Box(1), Duration.ofDays(1));
    }

    @Actor
    public void read(I_Result result) {
      result.r1 = open(cache.getOrDefault("Aa", new Box(0)));
    }
  }

  /** The third key with one hash code, which creates the spill. */
  @JCStressTest
  @JCStressMeta(Publication.class)
  @State
  public static class Spill {
    private final LruCache<String, Box> cache = holding("AaAa", "AaBB");

    @Actor
    public void write() {
      cache.put("BBBB", new Box(1));
    }

    @Actor
    public void read(I_Result result) {
      result.r1 = open(cache.get("BBBB"));
    }
  }

  /** A load's result, handed to the thread that waited for it. */
  @JCStressTest
  @JCStressMeta(Publication.class)
  @State
  public static class SharedLoad {
    private final LruCache<String, Box> cache = holding();

    @Actor
    public void load() {
      cache.get("key", key -> new Box(1));
    }

    @Actor
    public void join(I_Result result) {
      result.r1 = open(cache.get("key", key -> new Box(-1)));
    }
  }
}
