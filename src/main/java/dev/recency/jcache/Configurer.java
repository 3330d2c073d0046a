package dev.recency.jcache;

import java.net.URI;
import java.util.Properties;
import java.util.Set;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/** Works out the configuration that each of a manager's caches really gets. */
final class Configurer {
  @SuppressWarnings("UnusedVariable")
  Configurer(URI uri, ClassLoader loader, Properties properties) {}

  /** Returns the names of the caches that the settings declare. */
  Set<String> declaredNames() {
    return Set.of();
  }

  /** Returns a private copy of what {@code createCache} was given, with the settings applied. */
  <K, V> LruConfiguration<K, V> forCreated(String name, Configuration<K, V> given) {
    return given instanceof CompleteConfiguration<K, V> complete
        ? new LruConfiguration<>(complete)
        : new LruConfiguration<K, V>()
            .setTypes(given.getKeyType(), given.getValueType())
            .setStoreByValue(given.isStoreByValue());
  }

  /** Returns a declared cache's configuration. The types are those that {@code getCache} named. */
  <K, V> LruConfiguration<K, V> forDeclared(
      String name, @Nullable Class<K> keyType, @Nullable Class<V> valueType) {
    LruConfiguration<K, V> configuration = new LruConfiguration<>();
    return keyType == null || valueType == null
        ? configuration
        : configuration.setTypes(keyType, valueType);
  }
}
