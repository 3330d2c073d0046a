package dev.recency.core.keys;

import dev.recency.core.support.Failures;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One thread's stay in a cache, and all that others may be waiting for on its account: claims,
 * loads and undelivered changes. When it ends, however it ends, it gives up the first two and then
 * delivers the changes. Calls nest across all caches, because user code does.
 *
 * <p>Giving things up takes stack and heap, and either may have run out. A call that fails at it
 * becomes an <i>orphan</i>, by steps that need neither. The next thread to start a call or to wait
 * finishes the job, except that the orphan's changes are dropped rather than delivered.
 */
public final class Call {
  /** Listeners that call a cache nest so deep at most, however many entries they set moving. */
  private static final int DEEPEST_DELIVERY = 16;

  // A thread's innermost call, and its wait if it has one.
  private static final int INNERMOST = 0;
  static final int WAITER = 1;

  /** Of a JDK class and empty between calls, so that a pooled thread pins no class loader. */
  private static final ThreadLocal<@Nullable Object[]> THREAD =
      ThreadLocal.<@Nullable Object[]>withInitial(() -> new Object[2]);

  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(Object[].class);

  /** Taken before any store's lock. */
  private static final Object ORPHANS_LOCK = new Object();

  private static volatile @Nullable Call orphans;

  final @Nullable Object[] thread;
  private final @Nullable Call outer;

  /** The newest hold, from which the older ones follow. */
  @Nullable Hold holds;

  /** The changes to deliver, in order. */
  @Nullable PendingEvent<?, ?> firstEvent;

  @Nullable PendingEvent<?, ?> lastEvent;

  private @Nullable Hold newestPublished;
  private @Nullable Throwable failure;
  private @Nullable Call nextOrphan;
  private boolean isOrphan;
  private boolean isDelivering;
  private boolean isListener;

  private Call(@Nullable Object[] thread) {
    this.thread = thread;
    this.outer = (Call) thread[INNERMOST];
  }

  /** Does some work as one call, and returns its result. */
  public static <R extends @Nullable Object> R get(Function<Call, R> work) {
    finishOrphans();
    @Nullable Object[] thread = THREAD.get();
    Call call = new Call(thread);
    thread[INNERMOST] = call;
    try {
      R result;
      try {
        result = work.apply(call);
      } catch (Throwable thrown) {
        call.failure = thrown;
        call.finish();
        throw thrown;
      }
      call.finish();
      return result;
    } finally {
      // Nothing here calls a method or allocates.
      thread[INNERMOST] = call.outer;
      if (call.holds != null || call.firstEvent != null) {
        call.isOrphan = true;
        synchronized (ORPHANS_LOCK) {
          call.nextOrphan = orphans;
          orphans = call;
        }
      }
    }
  }

  /** Does some work as one call. */
  public static void run(Consumer<Call> work) {
    Call.<@Nullable Void>get(
        call -> {
          work.accept(call);
          return null;
        });
  }

  /** Returns whether the calling thread is inside a listener of any cache. */
  public static boolean isInsideListener() {
    for (Call call = innermost(); call != null; call = call.outer) {
      if (call.isDelivering || call.isListener) {
        return true;
      }
    }
    return false;
  }

  /** Notes that this call runs a listener by itself. */
  public void markAsListener() {
    isListener = true;
  }

  /** Returns whether this call has changes to deliver. */
  public boolean hasEvents() {
    return firstEvent != null;
  }

  static @Nullable Call innermost() {
    return (Call) THREAD.get()[INNERMOST];
  }

  static void finishOrphans() {
    if (orphans != null) {
      synchronized (ORPHANS_LOCK) {
        for (Call orphan = orphans; orphan != null; orphan = orphans) {
          orphan.dropHolds();
          while (orphan.firstEvent != null) {
            orphan.firstEvent.drop(orphan);
          }
          orphans = orphan.nextOrphan;
        }
      }
    }
  }

  boolean isOfCurrentThread() {
    return !isOrphan && thread == THREAD.get();
  }

  /** Returns the wait that this call's thread is in. For any thread. */
  @Nullable Waiter waiter() {
    Waiter waiter = (Waiter) CELL.getVolatile(thread, WAITER);
    return isOrphan ? null : waiter;
  }

  void setWaiter(@Nullable Waiter waiter) {
    CELL.setVolatile(thread, WAITER, waiter);
  }

  /** Lets other threads see who holds the claims of this call and of those around it. */
  void publishHolds() {
    for (Call call = this; call != null; call = call.outer) {
      for (Hold hold = call.holds; hold != null && hold != call.newestPublished; ) {
        hold.publish();
        hold = hold.older;
      }
      call.newestPublished = call.holds;
    }
  }

  private void finish() {
    dropHolds();
    if (firstEvent != null && !leaveEventsToOuterDelivery()) {
      deliver();
    }
  }

  private void dropHolds() {
    for (Hold hold = holds; hold != null; hold = holds) {
      hold.drop(failure);
      holds = hold.older;
    }
  }

  /** A listener that calls {@code size} would else nest once for each entry that has expired. */
  private boolean leaveEventsToOuterDelivery() {
    Call nearest = null;
    int depth = 0;
    for (Call call = outer; call != null; call = call.outer) {
      if (call.isDelivering && depth++ == 0) {
        nearest = call;
      }
    }
    if (nearest == null || nearest.lastEvent == null || depth < DEEPEST_DELIVERY) {
      return false;
    }
    nearest.lastEvent.nextOfCall = firstEvent;
    nearest.lastEvent = lastEvent;
    firstEvent = null;
    return true;
  }

  /** Delivers every change, whatever the observer throws, and then throws the first failure. */
  private void deliver() {
    Failures failures = new Failures();
    if (failure != null) {
      failures.add(failure);
    }
    Observer<?, ?> observer = null;
    isDelivering = true;
    for (PendingEvent<?, ?> event = firstEvent; event != null; event = firstEvent) {
      observer = observer == null ? event.observer : observer;
      event.deliver(this, failures);
    }
    isDelivering = false;
    if (observer != null) {
      failures.attempt(observer::afterChanges);
    }
    failures.throwFirst();
  }
}
