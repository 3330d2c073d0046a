package dev.recency.jcache.settings;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The values given in one scope: by default, for a pattern or for a name. */
public final class Layer {
  private final Map<Setting<?>, Assigned<?>> values = new HashMap<>();

  @SuppressWarnings("unchecked") // put pairs each setting with a value of its type
  public <T> @Nullable Assigned<T> get(Setting<T> setting) {
    return (Assigned<T>) values.get(setting);
  }

  public <T> void put(Setting<T> setting, Assigned<T> value) {
    values.put(setting, value);
  }

  public <T> void put(Setting<T> setting, T value, String origin) {
    put(setting, new Assigned<>(value, origin));
  }

  /** Like {@link #put}, but refuses to choose between two different values. */
  public <T> void putOnce(Setting<T> setting, Assigned<T> value) {
    Assigned<?> earlier = values.putIfAbsent(setting, value);
    if (earlier != null && !earlier.value().equals(value.value())) {
      throw Problems.error(
          value.origin(),
          "set twice with different values; the other is at " + earlier.origin() + ". Remove one");
    }
  }

  public void putAll(Layer stronger) {
    values.putAll(stronger.values);
  }

  /** Returns a view of the settings that have a value. */
  public Set<Setting<?>> settings() {
    return values.keySet();
  }

  public Layer copy() {
    var copy = new Layer();
    copy.putAll(this);
    return copy;
  }
}
