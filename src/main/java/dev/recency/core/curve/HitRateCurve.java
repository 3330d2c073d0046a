package dev.recency.core.curve;

import dev.recency.core.support.ShortLock;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/**
 * Estimates the fraction of a cache's reads that would have hit: under LRU at any capacity, and
 * under the adaptive policy at the present one. Thread-safe.
 *
 * <p>The goals, in order: a read never waits and makes no garbage; it costs a large cache almost
 * nothing; memory is fixed; the estimate is close.
 *
 * <p>The method is SHARDS (Waldspurger et al., FAST 2015): follow only the keys whose hash falls in
 * a sample, and scale their reuse distances up. A small cache samples every key, and its curve is
 * exact while calls do not overlap. The estimate sets the sample's <em>misses</em> against the true
 * number of reads. A very hot key, sampled or not, would swing the sample's hits, but it adds no
 * misses.
 *
 * <p>An unsampled read is counted and goes no further. A sampled one joins a batch, so that the
 * model's memory moves between processors once a batch. If the lock is taken the read is skipped,
 * and the recorded reads stand in for it. Writes and removals wait for the lock, under which no
 * foreign code runs and no other lock is taken: losing one would leave the model wrong about its
 * key.
 *
 * <p>Read {@link LruStack} first, then {@link SampledModel}.
 */
public final class HitRateCurve {
  private static final int BATCH = 128;
  private static final long NO_HASH = Long.MIN_VALUE;

  // A use in the batch is one of these, with the hash in the low half.
  private static final long HIT = 0;
  private static final long MISS = 1L << 32;
  private static final long WRITE = 2L << 32;
  private static final long REMOVAL = 3L << 32;
  private static final long EVICTION = 4L << 32;
  private static final long SLIDING_EVICTION = 5L << 32;

  private final ReadCounts counts = new ReadCounts();
  private final SampledModel model = new SampledModel();
  private final Batch batch = new Batch();
  private final ShortLock lock;
  private final LongSupplier clock;

  // Made once, so that a use allocates nothing.
  private final IntConsumer appendHit = this::appendHit;
  private final IntConsumer appendMiss = this::appendMiss;

  /** The model's mask. A stale value misplaces a few uses; the model checks each again. */
  private int mask;

  private volatile long capacity;

  /** Whether an entry with a deadline has been evicted, so that a miss needs the time. */
  private boolean isTimed;

  // The counts at the last reset; guarded by the lock.
  private long readsBefore;
  private long skippedBefore;

  /** What every sampled call writes, kept apart from the fields that unsampled calls read. */
  private static final class Batch {
    final long[] uses = new long[BATCH];
    final long[] times = new long[BATCH];
    int size;

    /** When the last miss was. Not guarded: a race gives one miss the time of another. */
    volatile long lastMiss;

    /** The hash on top of the stack. Not guarded: a race misplaces one use by a place or two. */
    long top = NO_HASH;
  }

  /** Starts a curve for an empty cache; pass {@link Long#MAX_VALUE} if it has no capacity. */
  public HitRateCurve(long capacity, LongSupplier clock) {
    this(capacity, clock, ShortLock::new);
  }

  HitRateCurve(long capacity, LongSupplier clock, Function<Runnable, ShortLock> newLock) {
    this.capacity = checked(capacity);
    this.clock = clock;
    this.lock = newLock.apply(this::forgetOrder);
  }

  /** Notes a read by key, given the key's own hash code and whether the cache had it. */
  public void read(int hash, boolean hit) {
    counts.countRead();
    if (Sample.contains(mask, hash)) {
      readSampled(hash, hit);
    }
  }

  /** Notes a use that is not a read, after which the cache holds the key. */
  public void write(int hash) {
    if (Sample.contains(mask, hash) && moveToTop(hash)) {
      appendWaiting(WRITE, hash, 0);
    }
  }

  /** Notes an expiry, or a removal by key even if the cache lacked it. An eviction is neither. */
  public void remove(int hash) {
    if (Sample.contains(mask, hash)) {
      batch.top = NO_HASH;
      appendWaiting(REMOVAL, hash, 0);
    }
  }

  /** Notes the eviction of an entry with a deadline, and whether reads move that. */
  public void evicted(int hash, long deadline, boolean slides) {
    if (Sample.contains(mask, hash)) {
      if (!isTimed) {
        isTimed = true;
      }
      batch.top = NO_HASH;
      appendWaiting(slides ? SLIDING_EVICTION : EVICTION, hash, deadline);
    }
  }

  /** Notes that the cache was emptied. The reads so far still count. */
  public void clear() {
    lock.run(
        () -> {
          applyBatch();
          forgetOrder();
        });
  }

  /** Notes how many entries the cache now has room for. Cheap, and never waits. */
  public void resize(long capacity) {
    this.capacity = checked(capacity);
  }

  /** Forgets the reads so far. The order is kept, as the cache's entries are. */
  public void reset() {
    lock.run(
        () -> {
          applyBatch();
          model.reset(capacity);
          mask = model.mask();
          batch.top = NO_HASH;
          readsBefore = counts.reads();
          skippedBefore = counts.skipped();
        });
  }

  /** Returns the fraction of the reads that LRU would have hit at a capacity; 0 before any read. */
  public double estimate(long capacity) {
    return checked(capacity) == 0 ? 0 : hitRate(() -> model.misses(capacity));
  }

  /** Returns the fraction of the reads that a policy would have hit with the room that there is. */
  public double estimateToday(boolean isAdaptive) {
    long room = capacity;
    return isAdaptive && room > 0 ? hitRate(model::adaptiveMisses) : estimate(room);
  }

  private double hitRate(DoubleSupplier sampledMisses) {
    return lock.call(
        () -> {
          applyBatch();
          double reads = (double) (counts.reads() - readsBefore);
          double skipped = (double) (counts.skipped() - skippedBefore);
          double misses =
              sampledMisses.getAsDouble() * (1 + skipped / (double) Math.max(1, model.reads()));
          return reads <= 0 ? 0 : Math.max(0, Math.min(1, (reads - misses) / reads));
        });
  }

  private void readSampled(int hash, boolean hit) {
    if (hit && !moveToTop(hash)) {
      return;
    } else if (!hit && isTimed) {
      batch.lastMiss = clock.getAsLong();
    }
    if (!lock.tryRun(hit ? appendHit : appendMiss, hash)) {
      counts.countSkipped(1L << Integer.bitCount(mask));
    }
  }

  /**
   * Returns false if the key is on top already. Using it again moves nothing and misses nowhere, so
   * it needs no record; this keeps a very hot key in the sample from multiplying the cost.
   */
  private boolean moveToTop(int hash) {
    if (batch.top == hash) {
      return false;
    }
    batch.top = hash;
    return true;
  }

  private void appendHit(int hash) {
    append(HIT, hash, 0);
  }

  private void appendMiss(int hash) {
    append(MISS, hash, batch.lastMiss);
  }

  private void appendWaiting(long kind, int hash, long time) {
    synchronized (lock) {
      lock.enter();
      append(kind, hash, time);
      lock.exit();
    }
  }

  private void forgetOrder() {
    batch.size = 0;
    batch.top = NO_HASH;
    model.clear();
  }

  private void append(long kind, int hash, long time) {
    batch.times[batch.size] = time;
    batch.uses[batch.size++] = kind | Integer.toUnsignedLong(hash);
    if (batch.size == BATCH) {
      applyBatch();
    }
  }

  private void applyBatch() {
    int size = batch.size;
    batch.size = 0;
    model.fit(capacity);
    for (int i = 0; i < size; i++) {
      int hash = (int) batch.uses[i];
      long kind = batch.uses[i] - Integer.toUnsignedLong(hash);
      if (kind == HIT) {
        model.hit(hash);
      } else if (kind == MISS) {
        model.miss(hash, batch.times[i]);
      } else if (kind == WRITE) {
        model.write(hash);
      } else if (kind == REMOVAL) {
        model.remove(hash);
      } else {
        model.evicted(hash, batch.times[i], kind == SLIDING_EVICTION);
      }
    }
    if (mask != model.mask()) { // every read loads this field, so leave its cache line clean
      mask = model.mask();
    }
  }

  private static long checked(long capacity) {
    if (capacity < 0) {
      throw new IllegalArgumentException("capacity must not be negative: " + capacity);
    }
    return capacity;
  }
}
