package dev.recency.core.support;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Finds the slot with the least time, while any thread changes the times without a lock.
 *
 * <pre>
 *                      [3]                the least of all, and its slot
 *               [7]           [3]         a knock-out between the blocks
 *           [7]    [9]     [3]    [5]     each block's least time, and the slot that leads it
 *   times:  8 7 .  9 . .   . 3 4  5 6 .   kept by the subclass, in blocks of slots
 * </pre>
 *
 * <p>The tree knows each block as of its last {@linkplain #scan scan}. Most changes of a time leave
 * the block's least alone, and so cost nothing here. A thread that makes another kind reports it to
 * {@link #outdate}, which scans the block again at once, or notes it for later if the lock is
 * taken. So those who change the times pay for the upkeep, and whoever wants the least finds little
 * to do.
 *
 * <p>Times are not negative. Methods are for the holder of the lock unless they say otherwise.
 */
public abstract class MinTree {
  /** The time of a slot that has none. */
  public static final long NEVER = Long.MAX_VALUE;

  /** A reader scans at most so many words' worth of the blocks that others left outdated. */
  private static final int WORDS_PER_UPKEEP = 2;

  private static final int CLEAN = 0;
  private static final int OUTDATED = 1;
  private static final int CLEANING = 2;

  private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final VarHandle BACKLOG =
      Handles.field(MethodHandles.lookup(), MinTree.class, "backlog", int.class);

  private final ShortLock lock;
  private final IntConsumer upkeep = this::upkeep;
  private final OutOfLine report = new OutOfLine(this::report);
  private final int blocks;

  // The root is at 1, the children of n at 2n and 2n + 1, and block b at blocks + b.
  private final long[] times;
  private final int[] leaders;

  /** A bit for each outdated block, and one in the summary for each word that has any. */
  private final long[] outdated;

  private final long[] summary;
  private volatile int backlog;

  /** Starts with no time in any block. There is at least one block. */
  protected MinTree(ShortLock lock, int blocks) {
    this.lock = lock;
    this.blocks = blocks;
    times = new long[2 * blocks];
    leaders = new int[2 * blocks];
    outdated = new long[blocks / Long.SIZE + 1];
    summary = new long[outdated.length / Long.SIZE + 1];
    Arrays.fill(times, NEVER);
  }

  /** Reads the times of a block, and gives the least to {@link #set}. */
  protected abstract void scan(int block);

  /** Returns the least time as of the last scans. */
  public final long least() {
    return times[1];
  }

  /** Returns the slot that had the {@link #least} time. */
  public final int leader() {
    return leaders[1];
  }

  /** Returns the number of blocks. Needs no lock. */
  public final int blocks() {
    return blocks;
  }

  /** Returns a block's least time as of its last scan. Needs no lock. */
  public final long leastIn(int block) {
    return (long) LONGS.getVolatile(times, blocks + block);
  }

  /** Returns the slot that led a block at its last scan, or without the lock perhaps before. */
  public final int leaderOf(int block) {
    return leaders[blocks + block];
  }

  /** Reports that a block's least time has changed. Needs no lock, and never waits. */
  public final void outdate(int block) {
    report.accept(block);
  }

  private void report(int block) {
    if (!lock.tryRun(upkeep, block)) {
      setBit(outdated, block);
      setBit(summary, block / Long.SIZE);
      if (backlog != OUTDATED) {
        backlog = OUTDATED;
      }
    }
  }

  /** Returns whether a block that was reported has yet to be scanned. Needs no lock. */
  public final boolean hasBacklog() {
    return backlog != CLEAN;
  }

  /** Scans the blocks that were reported while the lock was taken. */
  public final void catchUp() {
    catchUp(Integer.MAX_VALUE);
  }

  /** Scans every block. That makes the tree whole, whatever state it was left in. */
  public final void scanAll() {
    for (int block = 0; block < blocks; block++) {
      scan(block);
    }
  }

  /** Has {@link #leastIn} give {@link #NEVER} to all threads, until the block is {@link #set}. */
  protected final void withdraw(int block) {
    LONGS.setVolatile(times, blocks + block, NEVER);
  }

  /** Records a block's least time and its slot. */
  public final void set(int block, long time, int slot) {
    long least = time;
    int leader = slot;
    int at = blocks + block;
    LONGS.setOpaque(times, at, least);
    leaders[at] = leader;
    while (at > 1) {
      // Who wins cannot be predicted, so a mask picks the winner rather than a branch.
      long lead = times[at ^ 1] - least;
      long ifRivalWins = lead >> 63;
      least += lead & ifRivalWins;
      leader ^= (leader ^ leaders[at ^ 1]) & (int) ifRivalWins;
      at >>= 1;
      times[at] = least;
      leaders[at] = leader;
    }
  }

  private void upkeep(int block) {
    scan(block);
    catchUp(WORDS_PER_UPKEEP);
  }

  /** A bit is cleared before its block is scanned, so a report that comes meanwhile stands. */
  private void catchUp(int mostWords) {
    if (backlog == CLEAN) {
      return;
    }
    backlog = CLEANING;
    int wordsLeft = mostWords;
    for (int group = 0; group < summary.length; group++) {
      for (long words = (long) LONGS.getVolatile(summary, group); words != 0; words &= words - 1) {
        if (wordsLeft-- == 0) {
          return;
        }
        long unused = (long) LONGS.getAndBitwiseAnd(summary, group, ~Long.lowestOneBit(words));
        int word = group * Long.SIZE + Long.numberOfTrailingZeros(words);
        for (long bits = (long) LONGS.getAndSet(outdated, word, 0L); bits != 0; bits &= bits - 1) {
          scan(word * Long.SIZE + Long.numberOfTrailingZeros(bits));
        }
      }
    }
    BACKLOG.compareAndSet(this, CLEANING, CLEAN);
  }

  private static void setBit(long[] words, int index) {
    long unused = (long) LONGS.getAndBitwiseOr(words, index / Long.SIZE, 1L << index);
  }
}
