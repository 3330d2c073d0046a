package dev.recency.core.time;

import static dev.recency.core.time.Lifetimes.FOREVER;

import dev.recency.core.support.MinTree;
import dev.recency.core.support.ShortLock;
import dev.recency.core.table.Node;
import dev.recency.core.table.Slots;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entry with the earliest deadline. Methods are for the holder of the lock unless they
 * say otherwise.
 *
 * <p>Unlike a timer wheel it is exact to the nanosecond, which "an expired entry goes before a live
 * one" needs, and it never has a bucket to cascade. The deadlines stay in the nodes, and it takes
 * no memory until there is one.
 */
public final class Deadlines<K, V> {
  private static final int SHIFT = 3;

  private final ShortLock lock;
  private final Slots<K, V> slots;
  private volatile @Nullable Tree tree;

  /** The tree's least time, for readers without the lock. */
  private volatile long earliest = FOREVER;

  /** A hint, which readers set without the lock. */
  private boolean haveSlid;

  /** Starts with no deadline. */
  public Deadlines(ShortLock lock, Slots<K, V> slots) {
    this.lock = lock;
    this.slots = slots;
  }

  /** Returns a time before which no entry expires. Needs no lock. */
  public long next() {
    Tree present = tree;
    return present != null && present.hasBacklog() ? 0 : earliest;
  }

  /** Notes that a read has moved an entry's deadline. Needs no lock, and never waits. */
  public void moved(Node<K, V> node, long deadline) {
    if (!haveSlid) {
      haveSlid = true;
    }
    Tree present = tree;
    int slot = node.slot();
    if (present != null && present.isAffected(slot, deadline)) {
      present.outdate(slot >> SHIFT);
    }
  }

  /** Returns whether a read has ever moved a deadline. A custom policy may never have one do so. */
  public boolean haveSlid() {
    return haveSlid;
  }

  /** Makes sure that {@link #changed} need allocate nothing for a node. */
  public void reserveFor(Node<K, V> node) {
    if (tree == null && (node.deadline() != FOREVER || node.slides())) {
      Tree first = new Tree(slots.length());
      first.isComplete = true;
      tree = first;
    }
  }

  /** Notes that a slot has been filled, replaced or freed, and so has this deadline. */
  public void changed(int slot, long deadline) {
    Tree present = tree;
    if (present != null && present.isAffected(slot, deadline)) {
      present.scan(slot >> SHIFT);
    }
  }

  /** Returns an entry that has expired, if there is one. */
  public @Nullable Node<K, V> findExpired(long now) {
    Tree present = tree;
    if (present == null) {
      return null;
    }
    present.catchUp();
    while (present.least() <= now) {
      Node<K, V> node = slots.at(present.leader());
      if (node != null && node.deadline() <= now) {
        return node;
      }
      present.scan(present.leader() >> SHIFT);
    }
    return null;
  }

  /**
   * Reads all deadlines again, for so many slots. The new tree is in place before that, so either
   * it sees a read's move, or the read sees it.
   */
  public void resize(int length) {
    if (tree != null) {
      tree = new Tree(length);
      repair();
    }
  }

  /** Makes the tree whole after an error. */
  public void repair() {
    Tree present = tree;
    if (present != null) {
      present.isComplete = false;
      present.scanAll();
      present.isComplete = true;
      present.publish();
    }
  }

  private final class Tree extends MinTree {
    /** False while all is read again, when the root may be later than some deadline. */
    boolean isComplete;

    Tree(int length) {
      super(lock, (length >> SHIFT) + 1);
    }

    boolean isAffected(int slot, long deadline) {
      int block = slot >> SHIFT;
      if (block < 0 || block >= blocks()) {
        return false;
      }
      long least = leastIn(block);
      return deadline < least || (least != NEVER && leaderOf(block) == slot);
    }

    @Override
    protected void scan(int block) {
      // A read that brings a deadline nearer is either seen here, or finds the block withdrawn.
      withdraw(block);
      long least = NEVER;
      int leader = block << SHIFT;
      for (int slot = leader; slot >> SHIFT == block; slot++) {
        Node<K, V> node = slots.at(slot);
        long deadline = node == null ? FOREVER : node.deadline();
        if (deadline < least) {
          least = deadline;
          leader = slot;
        }
      }
      set(block, least, leader);
      publish();
    }

    void publish() {
      if (isComplete && tree == this && earliest != least()) {
        earliest = least();
      }
    }
  }
}
