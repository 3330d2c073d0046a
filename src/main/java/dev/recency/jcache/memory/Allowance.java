package dev.recency.jcache.memory;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.LongConsumer;

/**
 * One cache's part of the heap, among all the open caches with a bound in bytes. Thread-safe.
 *
 * <p>A bound that was meant for the heap is kept, with a warning if they do not all fit. Those that
 * were meant for a disk or for off-heap memory together get a quarter of the heap: the small ones
 * what they ask, and the large ones equal parts of the rest.
 */
public final class Allowance {
  private static final long HEAP = Runtime.getRuntime().maxMemory();
  private static final long FOR_TIERS = HEAP / 4;

  /** Weak, so that it keeps no cache alive that nobody closed. Its monitor guards the shares. */
  private static final Set<Allowance> OPEN = Collections.newSetFromMap(new WeakHashMap<>());

  private final String label;
  private final String key;
  private final long ofHeap;
  private final long wanted;
  private final LongConsumer setBound;

  private long share;
  private boolean hasWarned;

  /**
   * Makes one that is not yet open.
   *
   * @param key the key that sets this cache's max-memory
   * @param ofHeap the bytes that the cache gets in any case
   * @param wanted the bytes that it gets if they are to be had
   * @param setBound changes the cache's bound, which starts at {@link #share}
   */
  public Allowance(String label, String key, long ofHeap, long wanted, LongConsumer setBound) {
    this.label = label;
    this.key = key;
    this.ofHeap = ofHeap;
    this.wanted = Math.max(ofHeap, wanted);
    this.setBound = setBound;
    this.share = ofHeap + Math.min(this.wanted - ofHeap, FOR_TIERS);
  }

  /** Returns the bytes that the cache may take now. */
  public long share() {
    synchronized (OPEN) {
      return share;
    }
  }

  /** Takes this cache's part, for which others may have to evict. */
  public void open() {
    double total;
    synchronized (OPEN) {
      OPEN.add(this);
      total = OPEN.stream().mapToDouble(each -> (double) each.ofHeap).sum();
    }
    if (ofHeap > 0 && total > 0.75 * (double) HEAP) {
      warn(
          "may take %s, and all caches with a bound in bytes %s, of a heap of %s. The JVM may run out of memory: lower %s, or raise -Xmx."
              .formatted(text(ofHeap), text((long) total), text(HEAP), key));
    }
    divide();
  }

  /** Gives this cache's part back. */
  public void close() {
    synchronized (OPEN) {
      OPEN.remove(this);
    }
    divide();
  }

  private static void divide() {
    List<Runnable> changes = new ArrayList<>();
    synchronized (OPEN) {
      List<Allowance> tiered =
          OPEN.stream()
              .filter(each -> each.wanted > each.ofHeap)
              .sorted(Comparator.comparingLong(each -> each.wanted - each.ofHeap))
              .toList();
      long left = FOR_TIERS;
      for (int i = 0; i < tiered.size(); i++) {
        Allowance each = tiered.get(i);
        long part = Math.min(each.wanted - each.ofHeap, left / (tiered.size() - i));
        left -= part;
        each.change(each.ofHeap + part, changes);
      }
    }
    changes.forEach(Runnable::run); // evicting calls listeners
  }

  private void change(long bytes, List<Runnable> changes) {
    if (bytes != share) {
      share = bytes;
      changes.add(this::apply);
    }
    if (bytes < wanted && !hasWarned) {
      hasWarned = true;
      changes.add(() -> warnOfCap(bytes));
    }
  }

  /** Another thread may divide the heap meanwhile, and the last share must stand. */
  private void apply() {
    for (long applied = -1, latest = share(); applied != latest; latest = share()) {
      try {
        setBound.accept(latest);
      } catch (RuntimeException failure) {
        warn("has a listener that failed while the cache made room for another: " + failure);
      }
      applied = latest;
    }
  }

  private void warnOfCap(long bytes) {
    warn(
        "has a disk or off-heap tier of %s, but Recency keeps all on the heap, which has %s. Such tiers share a quarter of that, so this one's memory is capped, at present to %s. To choose, set %s."
            .formatted(
                wanted >= Long.MAX_VALUE - 1 ? "any size" : text(wanted),
                text(HEAP),
                text(bytes),
                key));
  }

  private void warn(String problem) {
    System.getLogger("dev.recency.jcache.settings")
        .log(System.Logger.Level.WARNING, label + " " + problem);
  }

  private static String text(long bytes) {
    return bytes < 1 << 20 ? (bytes >> 10) + "KB" : (bytes >> 20) + "MB";
  }
}
