package dev.recency.jcache.settings;

import java.net.URI;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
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

  private static final List<Setting<?>> KEYED = new ArrayList<>();

  /** What may end {@code recency.default.} and {@code recency.cache.NAME.}. */
  public static final List<Setting<?>> OF_A_CACHE = Collections.unmodifiableList(KEYED);

  public static final Setting<Long> CAPACITY = ofACache("capacity", Values::bound);
  public static final Setting<Long> MAX_MEMORY = ofACache("max-memory", Values::bytes);
  public static final Setting<String> EVICTION =
      ofACache("eviction", text -> Values.oneOf(text, "lru", "adaptive"));
  public static final Setting<Duration> EXPIRE_AFTER_WRITE =
      ofACache("expire-after-write", Values::duration);
  public static final Setting<Duration> EXPIRE_AFTER_ACCESS =
      ofACache("expire-after-access", Values::duration);
  public static final Setting<String> EVICTION_EVENT =
      ofACache("eviction-event", text -> Values.oneOf(text, "removed", "expired", "none"));
  public static final Setting<Boolean> STORE_BY_VALUE = ofACache("store-by-value", Values::flag);
  public static final Setting<Boolean> STATISTICS = ofACache("statistics", Values::flag);
  public static final Setting<Boolean> MANAGEMENT = ofACache("management", Values::flag);
  public static final Setting<Boolean> READ_THROUGH = ofACache("read-through", Values::flag);
  public static final Setting<Boolean> WRITE_THROUGH = ofACache("write-through", Values::flag);
  public static final Setting<String> KEY_TYPE = ofACache("key-type", Values::typeName);
  public static final Setting<String> VALUE_TYPE = ofACache("value-type", Values::typeName);
  public static final Setting<String> LOADER = ofACache("loader", Values::classOrNone);
  public static final Setting<String> WRITER = ofACache("writer", Values::classOrNone);
  public static final Setting<List<ListenerSpec>> LISTENERS =
      ofACache("listeners", Values::listeners);
  public static final Setting<Long> MAX_WEIGHT = ofACache("max-weight", Values::bound);
  public static final Setting<String> WEIGHER = ofACache("weigher", Values::classOrNone);
  public static final Setting<Duration> REFRESH_AFTER = ofACache("refresh-after", Values::duration);
  public static final Setting<Boolean> HIT_RATE_CURVE = ofACache("hit-rate-curve", Values::flag);
  public static final Setting<Boolean> WARM_START = ofACache("warm-start", Values::flag);
  public static final Setting<Boolean> SHARED = ofACache("shared", Values::flag);
  public static final Setting<Duration> MAX_STALENESS = ofACache("max-staleness", Values::duration);

  public static final Setting<FixedExpiry> EXPIRY_POLICY = withoutKey("expiry policy");
  public static final Setting<Tiers> TIERS = withoutKey("tiers");

  public static final Setting<String> DIRECTORY = new Setting<>("directory", Values::path);
  static final Setting<String> SHARED_PROVIDER =
      new Setting<>("shared.provider", Values::className);
  static final Setting<URI> SHARED_URI = new Setting<>("shared.uri", Values::uri);

  /** What may follow {@code recency.} at once. */
  public static final List<Setting<?>> OF_THE_MANAGER =
      List.of(DIRECTORY, SHARED_PROVIDER, SHARED_URI);

  private final String key;
  private final Function<String, T> parser;

  private Setting(String key, Function<String, T> parser) {
    this.key = key;
    this.parser = parser;
  }

  private static <T> Setting<T> ofACache(String key, Function<String, T> parser) {
    var setting = new Setting<>(key, parser);
    KEYED.add(setting);
    return setting;
  }

  /** Makes one that only code and other providers' files can set. */
  static <T> Setting<T> withoutKey(String name) {
    return new Setting<>(
        name,
        text -> {
          throw new IllegalArgumentException("cannot be given as text");
        });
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
