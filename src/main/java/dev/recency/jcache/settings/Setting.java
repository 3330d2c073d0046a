package dev.recency.jcache.settings;

import java.net.URI;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;

/** One thing that can be set: its spelling, the type of its value and how that is read. */
public final class Setting<T> {
  /** The count that stands for no bound. */
  public static final long UNBOUNDED = Long.MAX_VALUE;

  /** The duration that stands for no limit. */
  public static final Duration NEVER = ChronoUnit.FOREVER.getDuration();

  /** The class name that cancels one from a weaker place. */
  public static final String NONE = "none";

  public static final Setting<Long> CAPACITY = new Setting<>("capacity", Values::bound);
  public static final Setting<String> EVICTION =
      new Setting<>("eviction", text -> Values.oneOf(text, "lru", "adaptive"));
  public static final Setting<Duration> EXPIRE_AFTER_WRITE =
      new Setting<>("expire-after-write", Values::duration);
  public static final Setting<Duration> EXPIRE_AFTER_ACCESS =
      new Setting<>("expire-after-access", Values::duration);
  public static final Setting<String> EVICTION_EVENT =
      new Setting<>("eviction-event", text -> Values.oneOf(text, "removed", "expired", "none"));
  public static final Setting<Boolean> STORE_BY_VALUE =
      new Setting<>("store-by-value", Values::flag);
  public static final Setting<Boolean> STATISTICS = new Setting<>("statistics", Values::flag);
  public static final Setting<Boolean> MANAGEMENT = new Setting<>("management", Values::flag);
  public static final Setting<Boolean> READ_THROUGH = new Setting<>("read-through", Values::flag);
  public static final Setting<Boolean> WRITE_THROUGH = new Setting<>("write-through", Values::flag);
  public static final Setting<String> KEY_TYPE = new Setting<>("key-type", Values::typeName);
  public static final Setting<String> VALUE_TYPE = new Setting<>("value-type", Values::typeName);
  public static final Setting<String> LOADER = new Setting<>("loader", Values::classOrNone);
  public static final Setting<String> WRITER = new Setting<>("writer", Values::classOrNone);
  public static final Setting<List<ListenerSpec>> LISTENERS =
      new Setting<>("listeners", Values::listeners);
  public static final Setting<Long> MAX_WEIGHT = new Setting<>("max-weight", Values::bound);
  public static final Setting<String> WEIGHER = new Setting<>("weigher", Values::classOrNone);
  public static final Setting<Duration> REFRESH_AFTER =
      new Setting<>("refresh-after", Values::duration);
  public static final Setting<Boolean> HIT_RATE_CURVE =
      new Setting<>("hit-rate-curve", Values::flag);
  public static final Setting<Boolean> SHARED = new Setting<>("shared", Values::flag);
  public static final Setting<Duration> MAX_STALENESS =
      new Setting<>("max-staleness", Values::duration);

  /** JSR-107's expiry policy. It has no key: only code and other providers' files set it. */
  public static final Setting<FixedExpiry> EXPIRY_POLICY =
      new Setting<>(
          "expiry policy",
          text -> {
            throw new IllegalArgumentException("an expiry policy has no text form");
          });

  static final Setting<String> SHARED_PROVIDER = new Setting<>("provider", Values::className);
  static final Setting<URI> SHARED_URI = new Setting<>("uri", Values::uri);

  /** What may end {@code recency.default.} and {@code recency.cache.NAME.}. */
  public static final List<Setting<?>> OF_A_CACHE =
      List.of(
          CAPACITY,
          EVICTION,
          EXPIRE_AFTER_WRITE,
          EXPIRE_AFTER_ACCESS,
          EVICTION_EVENT,
          STORE_BY_VALUE,
          STATISTICS,
          MANAGEMENT,
          READ_THROUGH,
          WRITE_THROUGH,
          KEY_TYPE,
          VALUE_TYPE,
          LOADER,
          WRITER,
          LISTENERS,
          MAX_WEIGHT,
          WEIGHER,
          REFRESH_AFTER,
          HIT_RATE_CURVE,
          SHARED,
          MAX_STALENESS);

  /** What may end {@code recency.shared.}. */
  public static final List<Setting<?>> OF_THE_ENGINE = List.of(SHARED_PROVIDER, SHARED_URI);

  private final String key;
  private final Function<String, T> parser;

  private Setting(String key, Function<String, T> parser) {
    this.key = key;
    this.parser = parser;
  }

  /** Reads a value, or fails with a message that starts with its origin. */
  public Assigned<T> parse(String text, String origin) {
    return new Assigned<>(Values.parse(parser, text, origin), origin);
  }

  /** Returns the key that sets this for one cache and declares nothing, as a file has it. */
  public String keyFor(String cacheName) {
    var key = new StringBuilder("recency.tune.");
    for (int i = 0; i < cacheName.length(); i++) {
      char each = cacheName.charAt(i);
      if (" :=\\".indexOf(each) >= 0) {
        key.append('\\').append(each);
      } else if (Character.isISOControl(each) || each == '\u00A0') {
        key.append("\\u%04x".formatted((int) each));
      } else {
        key.append(each);
      }
    }
    return key + "." + this;
  }

  /** Returns the setting as keys spell it. */
  @Override
  public String toString() {
    return key;
  }
}
