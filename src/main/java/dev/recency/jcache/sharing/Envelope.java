package dev.recency.jcache.sharing;

import java.util.List;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * What the engine holds for one key. Nodes of different releases read each other's, so the text of
 * version 1 never changes:
 *
 * <pre>recency/1 STAMP STEP WRITTEN-AT DEADLINE LIMIT HELD-UNTIL KEY VALUE</pre>
 *
 * <p>It is ASCII text because every engine stores a string without knowing our classes, and
 * compares it alike whether by {@code equals} or by bytes.
 *
 * @param stamp names the node and its write. No two writes have the same, so a compare-and-set
 *     cannot mistake a value that came back for one that never left. Only {@link Stamps} looks into
 *     it.
 * @param step what the write did, since the engine's event says only that there was one
 * @param heldUntil when a lease or a marker lapses
 * @param key as {@link WireFormat} writes it
 * @param value as {@link WireFormat} writes it, or null
 */
record Envelope(
    String stamp, Step step, EntryTimes times, long heldUntil, String key, @Nullable String value) {

  /** Starts everything that is stored in the engine. */
  static final String VERSION = "recency/1 ";

  private static final String NO_VALUE = "-";

  /** The names are part of the format. */
  enum Step {
    CREATED,
    UPDATED,
    /** The entry is as it was under the same stamp, but perhaps for its deadline. */
    TOUCHED,
    /** A node is calling its writer. Others read the value from before, and wait to write. */
    LEASED,
    /** A marker: a value is being computed, and is stored only if the marker is still there. */
    LOADING,
    /** A tombstone, there for a moment to tell who removed the value, and why. */
    REMOVED,
    /** A tombstone too. */
    EXPIRED
  }

  /** Reads an envelope of the cache that messages call {@code label}. */
  static Envelope parse(String label, String text) {
    checkVersion(label, text);
    List<String> fields = List.of(text.split(" ", -1));
    try {
      if (fields.size() != 9) {
        throw new IllegalArgumentException("it has " + fields.size() + " fields instead of 9");
      }
      List<Long> numbers = fields.subList(3, 7).stream().map(Long::valueOf).toList();
      return new Envelope(
          fields.get(1),
          Step.valueOf(fields.get(2)),
          new EntryTimes(numbers.get(0), numbers.get(1), numbers.get(2)),
          numbers.get(3),
          fields.get(7),
          fields.get(8).equals(NO_VALUE) ? null : fields.get(8));
    } catch (IllegalArgumentException e) {
      throw new CacheException(
          label + " found a damaged entry in its engine: " + e.getMessage() + ". Clear the cache.",
          e);
    }
  }

  static void checkVersion(String label, String text) {
    if (!text.startsWith(VERSION)) {
      String found =
          text.matches("(?s)recency/\\d{1,9} .*")
              ? "the format " + text.substring(0, text.indexOf(' '))
              : "data that Recency did not write";
      throw new CacheException(
          "%s found %s in its engine, and reads only %s. Upgrade this node, or empty the engine's cache."
              .formatted(label, found, VERSION.strip()));
    }
  }

  String text() {
    return VERSION
        + String.join(
            " ",
            stamp,
            step.name(),
            times.writtenAt() + " " + times.deadline() + " " + times.limit() + " " + heldUntil,
            key,
            value == null ? NO_VALUE : value);
  }

  /** Returns the time from which a reader finds nothing here. */
  long liveUntil() {
    return switch (step) {
      case CREATED, UPDATED, TOUCHED -> times.deadline();
      case LEASED -> Math.min(times.deadline(), heldUntil);
      case LOADING, REMOVED, EXPIRED -> 0;
    };
  }

  boolean isLive(long now) {
    return now < liveUntil();
  }

  /** Returns the time from which this is litter, which any node may take away. */
  long neededUntil() {
    return step == Step.LEASED || step == Step.LOADING ? heldUntil : liveUntil();
  }

  boolean isTombstone() {
    return step == Step.REMOVED || step == Step.EXPIRED;
  }

  Envelope touched(long deadline) {
    EntryTimes moved = new EntryTimes(times.writtenAt(), deadline, times.limit());
    return new Envelope(stamp, Step.TOUCHED, moved, 0, key, value);
  }
}
