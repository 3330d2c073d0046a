package dev.recency.jcache.sharing;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Makes the stamps of one cache on one node, which no other makes, for any thread.
 *
 * <p>A stamp starts with the name of its write, {@code NODE:COUNT}. Where that replaced an
 * envelope, a <i>trail</i> follows, with slashes between: the last write of each other node, and at
 * the end the first write of all. So a node can tell from a later envelope whether its own write
 * was made.
 */
final class Stamps {
  /** A longer trail starts anew. */
  private static final int LONGEST_TRAIL = 10;

  private final String prefix = HexFormat.of().toHexDigits(new SecureRandom().nextLong()) + ":";
  private final AtomicLong count = new AtomicLong();

  /** Returns the stamp of a write that is to replace this envelope, or none. */
  String after(@Nullable Envelope replaced) {
    var stamp = new StringBuilder(prefix).append(count.incrementAndGet());
    List<String> trail = replaced == null ? List.of() : writesOf(replaced);
    int end = trail.size() > LONGEST_TRAIL ? 1 : trail.size();
    for (int i = 0; i < end; i++) {
      if (i == end - 1 || !isOwn(trail.get(i))) {
        stamp.append('/').append(trail.get(i));
      }
    }
    return stamp.toString();
  }

  boolean isOwn(String stamp) {
    return stamp.startsWith(prefix);
  }

  /** Returns whether an envelope is that of a write, or is known to have come after it. */
  static boolean shows(Envelope later, Envelope write) {
    return writesOf(later).contains(writesOf(write).get(0));
  }

  /** Returns whether the later envelope shows each node's last write since the earlier one. */
  static boolean hasWholeTrail(Envelope later, Envelope earlier) {
    List<String> trail = writesOf(earlier);
    return later.stamp().endsWith("/" + trail.get(trail.size() - 1));
  }

  private static List<String> writesOf(Envelope envelope) {
    return List.of(envelope.stamp().split("/", -1));
  }
}
