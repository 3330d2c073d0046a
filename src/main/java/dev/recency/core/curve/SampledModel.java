package dev.recency.core.curve;

import java.util.Arrays;

/**
 * The reuse distances of a sample of the keys, and what a {@link Miniature} misses of them, for one
 * thread at a time.
 *
 * <p>One hash code in {@code 2^shift} is sampled, so each read recorded stands for that many, and
 * each place in the stack for that many entries. The sample starts as every key and is halved as
 * the cache fills. The keys that remain keep their history.
 *
 * <p>An entry that the real cache evicts would live on in a larger one, until its deadline. So that
 * becomes the key's note in the stack. It is negated between a miss and the write that loads the
 * key, since the larger cache had a hit instead of that write, and kept the deadline.
 */
final class SampledModel {
  /** The stack reaches this many times the capacity, or further. */
  private static final int REACH = 8;

  /** From this many entries on, speed limits the sample before memory does. */
  private static final long LARGE_CACHE = 49_152;

  private static final int LARGE_CACHE_SHIFT = 6;
  private static final int MAX_SHIFT = 24;
  private static final int FEW_SAMPLES = 512;

  private final LruStack stack = new LruStack();
  private final long[] readsAtDepth = new long[LruStack.DEPTH];
  private final Miniature adaptive = new Miniature();
  private long reads;
  private long adaptiveMisses;
  private int shift;

  int mask() {
    return Sample.mask(shift);
  }

  /**
   * Records a hit of the real cache. The key becomes the newest at every capacity, since a cache
   * too small to hold it would have loaded it.
   */
  void hit(int hash) {
    if (Sample.contains(mask(), hash)) {
      // A key that the cache holds but the stack lacks is older than all that the stack has.
      record(Math.min(stack.depthOf(hash), stack.size()));
      stack.push(hash);
      if (!adaptive.use(hash)) {
        adaptiveMisses += 1L << shift;
        adaptive.add(hash);
      }
    }
  }

  /**
   * Records a miss of the real cache. The key moves only when the write that loads it comes: if
   * none does, it may have no value at all, and reading it again must not count as a hit.
   */
  void miss(int hash, long now) {
    if (Sample.contains(mask(), hash)) {
      long deadline = Math.abs(stack.noteOf(hash));
      if (deadline > now) {
        stack.setNote(hash, -deadline);
      } else if (deadline != LruStack.NO_NOTE) {
        remove(hash);
      }
      record(stack.depthOf(hash));
      adaptiveMisses += adaptive.use(hash) ? 0 : 1L << shift;
    }
  }

  void write(int hash) {
    if (Sample.contains(mask(), hash)) {
      stack.push(hash);
      long note = stack.noteOf(hash);
      if (note != LruStack.NO_NOTE) {
        stack.setNote(hash, note < 0 ? -note : LruStack.NO_NOTE);
      }
      if (!adaptive.use(hash)) {
        adaptive.add(hash);
      }
    }
  }

  /** If reads move deadlines, they have moved the larger cache's to the same time. */
  void evicted(int hash, long deadline, boolean slides) {
    long inherited = Math.abs(stack.noteOf(hash));
    boolean isOwn = slides || inherited == LruStack.NO_NOTE;
    stack.setNote(hash, isOwn ? deadline : Math.min(inherited, deadline));
  }

  void remove(int hash) {
    stack.remove(hash);
    adaptive.remove(hash);
  }

  void clear() {
    stack.clear();
    adaptive.clear();
  }

  /**
   * Forgets the reads. If the cache has shrunk so far that few of its keys are sampled, the sample
   * starts over too: it cannot be thickened in place, as the other keys have no history.
   */
  void reset(long capacity) {
    Arrays.fill(readsAtDepth, 0);
    reads = 0;
    adaptiveMisses = 0;
    if (shift > 0 && capacity >> shift < FEW_SAMPLES) {
      clear();
      shift = 0;
    }
    fit(capacity);
  }

  /** Thins the sample until it suits a cache of this capacity, as full as the keys seen make it. */
  void fit(long capacity) {
    long entries = Math.min(capacity, (long) stack.size() << shift);
    while (shift < MAX_SHIFT
        && (entries * REACH > (long) LruStack.DEPTH << shift
            || (entries >= LARGE_CACHE && shift < LARGE_CACHE_SHIFT))) {
      halve();
    }
    adaptive.setRoom(capacity >> shift);
  }

  /** Returns the number of reads that the recorded ones stand for. */
  long reads() {
    return reads;
  }

  /** Returns how many of {@link #reads} the adaptive policy would have missed. */
  double adaptiveMisses() {
    return (double) adaptiveMisses;
  }

  /** Returns how many of {@link #reads} LRU would have missed. */
  double misses(long capacity) {
    int places = (int) Math.min(capacity >> shift, readsAtDepth.length);
    double hits = 0;
    for (int depth = 0; depth < places; depth++) {
      hits += (double) readsAtDepth[depth];
    }
    if (places < readsAtDepth.length) {
      double partOfPlace = (double) (capacity - ((long) places << shift)) / (1 << shift);
      hits += partOfPlace * (double) readsAtDepth[places];
    }
    return (double) reads - hits;
  }

  private void record(int depth) {
    reads += 1L << shift;
    if (depth < readsAtDepth.length) {
      readsAtDepth[depth] += 1L << shift;
    }
  }

  private void halve() {
    shift++;
    stack.retainSample(mask());
    adaptive.retainSample(mask());
    int half = readsAtDepth.length / 2;
    for (int depth = 0; depth < half; depth++) {
      readsAtDepth[depth] = readsAtDepth[2 * depth] + readsAtDepth[2 * depth + 1];
    }
    Arrays.fill(readsAtDepth, half, readsAtDepth.length, 0);
  }
}
