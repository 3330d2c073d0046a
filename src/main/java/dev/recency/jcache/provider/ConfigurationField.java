package dev.recency.jcache.provider;

import static java.util.Objects.requireNonNull;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.settings.Setting;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The private fields of {@link LruConfiguration}, for what its public methods do not offer: telling
 * a setting that is not set (null) from one at its default, and unsetting one. The field of {@code
 * max-weight} is {@code maxWeight}, and so on. The names are safe to rely on, because they are part
 * of that class's serialized form.
 */
final class ConfigurationField {
  private static final Map<Setting<?>, VarHandle> FIELDS = new HashMap<>();
  private static final VarHandle KEEPS_POLICY = find("keepsPolicy").orElseThrow();

  static {
    for (Setting<?> setting : Setting.OF_A_CACHE) {
      find(setting.toString()).ifPresent(field -> FIELDS.put(setting, field));
    }
  }

  private ConfigurationField() {}

  /** Returns whether a setting is one of Recency's own, and so has a field. */
  static boolean exists(Setting<?> setting) {
    return FIELDS.containsKey(setting);
  }

  static boolean isSet(Setting<?> setting, LruConfiguration<?, ?> configuration) {
    return requireNonNull(FIELDS.get(setting)).get(configuration) != null;
  }

  /** Sets a field, or with null unsets it. */
  static void set(
      Setting<?> setting, LruConfiguration<?, ?> configuration, @Nullable Object value) {
    requireNonNull(FIELDS.get(setting)).set(configuration, value);
  }

  /** Returns whether the expiry policy applies beside the lifetimes, not replaced by them. */
  static boolean keepsPolicy(LruConfiguration<?, ?> configuration) {
    return (boolean) KEEPS_POLICY.get(configuration);
  }

  static void keepPolicy(LruConfiguration<?, ?> configuration) {
    KEEPS_POLICY.set(configuration, true);
  }

  private static Optional<VarHandle> find(String name) {
    try {
      for (Field field : LruConfiguration.class.getDeclaredFields()) {
        if (field.getName().equalsIgnoreCase(name.replace("-", ""))) {
          return Optional.of(
              MethodHandles.privateLookupIn(LruConfiguration.class, MethodHandles.lookup())
                  .unreflectVarHandle(field));
        }
      }
      return Optional.empty();
    } catch (IllegalAccessException e) {
      throw new LinkageError("LruConfiguration." + name + " cannot be reached", e);
    }
  }
}
