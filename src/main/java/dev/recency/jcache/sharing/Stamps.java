package dev.recency.jcache.sharing;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;

/** Makes the stamps of one cache on one node, which no other makes, for any thread. */
final class Stamps {
  private final String prefix = HexFormat.of().toHexDigits(new SecureRandom().nextLong()) + ":";
  private final AtomicLong count = new AtomicLong();

  String next() {
    return prefix + count.incrementAndGet();
  }

  boolean isOwn(String stamp) {
    return stamp.startsWith(prefix);
  }
}
