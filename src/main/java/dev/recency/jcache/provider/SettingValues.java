package dev.recency.jcache.provider;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.recency.Eviction;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruConfiguration.EvictionEvent;
import dev.recency.jcache.settings.CacheSettings;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Values;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Binds each setting to a configuration: whether code has set it, to what, and how to set it. */
final class SettingValues {
  private static final LruConfiguration<?, ?> UNTOUCHED = new LruConfiguration<>();

  private interface Getter {
    @Nullable Object from(LruConfiguration<?, ?> configuration);
  }

  /** A setting whose effect depends on others has no setter here, but code in the applier. */
  private record Row(Getter value, BiConsumer<CacheSettings, LruConfiguration<?, ?>> setter) {}

  private static final Map<Setting<?>, Row> ROWS =
      Map.ofEntries(
          row(Setting.CAPACITY, c -> bound(c.getCapacity()), (c, count) -> c.setCapacity(count)),
          row(
              Setting.MAX_MEMORY,
              c -> Values.size(c.getMaxMemory()),
              (c, bytes) -> c.setMaxMemory(bytes)),
          row(
              Setting.EVICTION,
              c -> lower(c.getEviction()),
              (c, name) -> c.setEviction(constant(Eviction.class, name))),
          row(
              Setting.EVICTION_EVENT,
              c -> lower(c.getEvictionEvent()),
              (c, name) -> c.setEvictionEvent(constant(EvictionEvent.class, name))),
          row(Setting.STORE_BY_VALUE, c -> c.isStoreByValue(), (c, on) -> c.setStoreByValue(on)),
          row(
              Setting.STATISTICS,
              c -> c.isStatisticsEnabled(),
              (c, on) -> c.setStatisticsEnabled(on)),
          row(
              Setting.MANAGEMENT,
              c -> c.isManagementEnabled(),
              (c, on) -> c.setManagementEnabled(on)),
          row(Setting.HIT_RATE_CURVE, c -> c.isHitRateCurve(), (c, on) -> c.setHitRateCurve(on)),
          row(Setting.WARM_START, c -> c.isWarmStart(), (c, on) -> c.setWarmStart(on)),
          row(Setting.SHARED, c -> c.isShared(), (c, on) -> c.setShared(on)),
          row(Setting.MAX_STALENESS, c -> c.getMaxStaleness(), (c, age) -> c.setMaxStaleness(age)),
          row(Setting.MAX_WEIGHT, c -> bound(c.getMaxWeight())),
          row(Setting.WEIGHER, c -> c.getWeigher()),
          row(Setting.EXPIRE_AFTER_WRITE, c -> c.getExpireAfterWrite()),
          row(Setting.EXPIRE_AFTER_ACCESS, c -> c.getExpireAfterAccess()),
          row(Setting.EXPIRY_POLICY, c -> c.getExpiryPolicyFactory()),
          row(Setting.REFRESH_AFTER, c -> c.getRefreshAfter()),
          row(Setting.READ_THROUGH, c -> c.isReadThrough()),
          row(Setting.WRITE_THROUGH, c -> c.isWriteThrough()),
          row(Setting.KEY_TYPE, c -> c.getKeyType().getTypeName()),
          row(Setting.VALUE_TYPE, c -> c.getValueType().getTypeName()),
          row(Setting.LOADER, c -> c.getCacheLoaderFactory()),
          row(Setting.WRITER, c -> c.getCacheWriterFactory()),
          row(Setting.LISTENERS, SettingValues::listeners));

  private SettingValues() {}

  /** Returns the settings that code has an opinion on. */
  static Set<Setting<?>> setIn(LruConfiguration<?, ?> configuration) {
    return ROWS.entrySet().stream()
        .filter(
            row ->
                ConfigurationField.exists(row.getKey())
                    ? ConfigurationField.isSet(row.getKey(), configuration)
                    : differs(row.getValue().value(), configuration))
        .<Setting<?>>map(Map.Entry::getKey)
        .collect(toSet());
  }

  static String text(Setting<?> setting, LruConfiguration<?, ?> configuration) {
    Getter getter = requireNonNull(ROWS.get(setting)).value();
    Object value = getter.from(configuration);
    boolean isEternal = setting.equals(Setting.EXPIRY_POLICY) && !differs(getter, configuration);
    return value == null || isEternal ? Setting.NONE : value.toString();
  }

  /** Writes the settings that stand alone into a configuration. */
  static void copy(CacheSettings settings, LruConfiguration<?, ?> target) {
    ROWS.values().forEach(row -> row.setter().accept(settings, target));
  }

  private static Map.Entry<Setting<?>, Row> row(Setting<?> setting, Getter value) {
    return row(setting, value, (target, unused) -> {});
  }

  private static <T> Map.Entry<Setting<?>, Row> row(
      Setting<T> setting, Getter value, BiConsumer<LruConfiguration<?, ?>, T> setter) {
    return Map.entry(
        setting,
        new Row(
            value,
            (settings, target) ->
                settings.get(setting).ifPresent(it -> setter.accept(target, it.value()))));
  }

  private static String lower(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static <E extends Enum<E>> E constant(Class<E> type, String name) {
    return Enum.valueOf(type, name.toUpperCase(Locale.ROOT));
  }

  private static boolean differs(Getter value, LruConfiguration<?, ?> configuration) {
    return !Objects.equals(value.from(UNTOUCHED), value.from(configuration));
  }

  private static Object bound(long count) {
    return count == Setting.UNBOUNDED ? "unbounded" : count;
  }

  private static String listeners(LruConfiguration<?, ?> configuration) {
    return StreamSupport.stream(
            configuration.getCacheEntryListenerConfigurations().spliterator(), false)
        .map(listener -> String.valueOf(listener.getCacheEntryListenerFactory()))
        .collect(joining(", ", "[", "]"));
  }
}
