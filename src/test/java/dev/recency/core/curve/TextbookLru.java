package dev.recency.core.curve;

import java.util.LinkedHashMap;
import java.util.Map;

/** The oracle: a plain LRU cache of one capacity that counts its hits. */
final class TextbookLru {
  private final Map<Integer, Boolean> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final int capacity;
  private long reads;
  private long hits;

  TextbookLru(int capacity) {
    this.capacity = capacity;
  }

  static double hitRate(int[] trace, int capacity) {
    TextbookLru cache = new TextbookLru(capacity);
    for (int key : trace) {
      cache.readThrough(key);
    }
    return cache.hitRate();
  }

  double hitRate() {
    return reads == 0 ? 0 : (double) hits / (double) reads;
  }

  int capacity() {
    return capacity;
  }

  boolean holds(int key) {
    return entries.containsKey(key);
  }

  void readThrough(int key) {
    if (!read(key)) {
      write(key);
    }
  }

  boolean read(int key) {
    boolean hit = entries.get(key) != null;
    reads++;
    hits += hit ? 1 : 0;
    return hit;
  }

  void write(int key) {
    entries.put(key, true);
    if (entries.size() > capacity) {
      entries.remove(entries.keySet().iterator().next());
    }
  }

  void remove(int key) {
    entries.remove(key);
  }

  void clear() {
    entries.clear();
  }

  void forgetReads() {
    reads = 0;
    hits = 0;
  }
}
