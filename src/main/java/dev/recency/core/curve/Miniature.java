package dev.recency.core.curve;

import dev.recency.core.eviction.Policy;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * An adaptive cache of hash codes, for one thread at a time. That policy has no one order for all
 * capacities, so it is simply run: on the sampled keys, in a cache as much smaller as they are
 * fewer.
 */
final class Miniature {
  /** The most that the sample is meant to leave, and some for a sample that is due to be halved. */
  private static final int MOST = 4096 + 256;

  private static final int BUCKET_BITS = 13;

  /** The slots are numbered from 1, so that this can end a chain. */
  private static final char END = 0;

  /** Random, so that nobody can choose keys that make long chains. No result depends on it. */
  private final int multiplier = ThreadLocalRandom.current().nextInt() | 1;

  private final char[] heads = new char[1 << BUCKET_BITS];
  private final char[] next = new char[MOST + 1];
  private final int[] hashes = new int[MOST + 1];
  private final Policy policy = Policy.adaptive(false);
  private char firstFree;
  private int size;
  private long room;

  Miniature() {
    policy.resize(MOST + 1);
    clear();
  }

  void setRoom(long entries) {
    room = Math.max(1, entries);
  }

  /** Uses a hash's entry, and returns whether there is one. */
  boolean use(int hash) {
    int slot = find(hash);
    if (slot != END) {
      policy.use(slot);
    }
    return slot != END;
  }

  /** Adds a hash that has no entry. */
  void add(int hash) {
    while (size >= Math.min(room, MOST)) {
      remove(hashes[policy.victim()]);
    }
    char slot = firstFree;
    firstFree = next[slot];
    hashes[slot] = hash;
    next[slot] = heads[bucket(hash)];
    heads[bucket(hash)] = slot;
    size++;
    policy.add(slot, hash, 1, room);
  }

  void remove(int hash) {
    char before = END;
    for (char slot = heads[bucket(hash)]; slot != END; before = slot, slot = next[slot]) {
      if (hashes[slot] == hash) {
        if (before == END) {
          heads[bucket(hash)] = next[slot];
        } else {
          next[before] = next[slot];
        }
        next[slot] = firstFree;
        firstFree = slot;
        size--;
        policy.remove(slot, hash);
        return;
      }
    }
  }

  /** Forgets the hashes outside a {@link Sample}. */
  void retainSample(int mask) {
    for (int hash : hashes) {
      if (!Sample.contains(mask, hash)) {
        remove(hash);
      }
    }
  }

  /** Also makes a miniature whole that an error has left half changed. */
  void clear() {
    Arrays.fill(heads, END);
    for (int slot = 1; slot <= MOST; slot++) {
      next[slot] = (char) (slot - 1);
    }
    firstFree = MOST;
    size = 0;
    policy.repair(slot -> false);
  }

  private int find(int hash) {
    int slot = heads[bucket(hash)];
    while (slot != END && hashes[slot] != hash) {
      slot = next[slot];
    }
    return slot;
  }

  private int bucket(int hash) {
    int mixed = hash * multiplier;
    return ((mixed ^ (mixed >>> 15)) * multiplier) >>> (Integer.SIZE - BUCKET_BITS);
  }
}
