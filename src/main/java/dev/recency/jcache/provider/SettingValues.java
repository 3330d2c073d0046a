package dev.recency.jcache.provider;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.settings.Setting;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Reads a configuration setting by setting: whether code has set each, and to what. */
final class SettingValues {
  private static final LruConfiguration<?, ?> UNTOUCHED = new LruConfiguration<>();

  private interface Getter {
    @Nullable Object from(LruConfiguration<?, ?> configuration);
  }

  private record Row(Getter value, Predicate<LruConfiguration<?, ?>> isSet) {}

  private static final Map<Setting<?>, Row> ROWS =
      Map.ofEntries(
          row(Setting.CAPACITY, c -> bound(c.getCapacity()), ConfigurationField.CAPACITY::isSet),
          row(
              Setting.MAX_WEIGHT,
              c -> bound(c.getMaxWeight()),
              ConfigurationField.MAX_WEIGHT::isSet),
          row(
              Setting.EVICTION,
              c -> c.getEviction().name().toLowerCase(Locale.ROOT),
              ConfigurationField.EVICTION::isSet),
          row(Setting.WEIGHER, c -> c.getWeigher()),
          row(Setting.EXPIRE_AFTER_WRITE, c -> c.getExpireAfterWrite()),
          row(Setting.EXPIRE_AFTER_ACCESS, c -> c.getExpireAfterAccess()),
          row(Setting.EXPIRY_POLICY, c -> c.getExpiryPolicyFactory()),
          row(Setting.REFRESH_AFTER, c -> c.getRefreshAfter()),
          row(
              Setting.EVICTION_EVENT,
              c -> c.getEvictionEvent().name().toLowerCase(Locale.ROOT),
              ConfigurationField.EVICTION_EVENT::isSet),
          row(Setting.STORE_BY_VALUE, c -> c.isStoreByValue()),
          row(Setting.STATISTICS, c -> c.isStatisticsEnabled()),
          row(Setting.MANAGEMENT, c -> c.isManagementEnabled()),
          row(Setting.READ_THROUGH, c -> c.isReadThrough()),
          row(Setting.WRITE_THROUGH, c -> c.isWriteThrough()),
          row(Setting.KEY_TYPE, c -> c.getKeyType().getTypeName()),
          row(Setting.VALUE_TYPE, c -> c.getValueType().getTypeName()),
          row(Setting.LOADER, c -> c.getCacheLoaderFactory()),
          row(Setting.WRITER, c -> c.getCacheWriterFactory()),
          row(Setting.LISTENERS, SettingValues::listeners),
          row(
              Setting.HIT_RATE_CURVE,
              c -> c.isHitRateCurve(),
              ConfigurationField.HIT_RATE_CURVE::isSet),
          row(Setting.SHARED, c -> c.isShared(), ConfigurationField.SHARED::isSet),
          row(
              Setting.MAX_STALENESS,
              c -> c.getMaxStaleness(),
              ConfigurationField.MAX_STALENESS::isSet));

  private SettingValues() {}

  /** Returns the settings that code has an opinion on. */
  static Set<Setting<?>> setIn(LruConfiguration<?, ?> configuration) {
    return ROWS.entrySet().stream()
        .filter(row -> row.getValue().isSet().test(configuration))
        .<Setting<?>>map(Map.Entry::getKey)
        .collect(toSet());
  }

  static String text(Setting<?> setting, LruConfiguration<?, ?> configuration) {
    Getter getter = requireNonNull(ROWS.get(setting)).value();
    Object value = getter.from(configuration);
    boolean isEternal = setting.equals(Setting.EXPIRY_POLICY) && !differs(getter, configuration);
    return value == null || isEternal ? Setting.NONE : value.toString();
  }

  /** A row for a setting that counts as set when it is not at its default. */
  private static Map.Entry<Setting<?>, Row> row(Setting<?> setting, Getter value) {
    return row(setting, value, configuration -> differs(value, configuration));
  }

  private static Map.Entry<Setting<?>, Row> row(
      Setting<?> setting, Getter value, Predicate<LruConfiguration<?, ?>> isSet) {
    return Map.entry(setting, new Row(value, isSet));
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
