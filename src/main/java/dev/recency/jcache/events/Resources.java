package dev.recency.jcache.events;

import java.io.Closeable;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import javax.cache.configuration.Factory;

/** Makes users' objects from their factories, and later closes those that are closeable, once. */
public final class Resources {
  private final String label;
  private final List<Closeable> open = new ArrayList<>();

  /** Starts with none, for the cache that messages call {@code label}. */
  public Resources(String label) {
    this.label = label;
  }

  /** Makes an object, which messages call the cache's {@code role}. */
  public <T> T create(Factory<T> factory, String role) {
    T created = factory.create();
    if (created == null) {
      throw new IllegalArgumentException(label + " has a " + role + " factory that returned null");
    }
    // One object is often both loader and writer.
    if (created instanceof Closeable closeable && open.stream().noneMatch(c -> c == closeable)) {
      open.add(closeable);
    }
    return created;
  }

  /** Closes them all; failures are logged. */
  public void close() {
    for (Closeable closeable : open) {
      try {
        closeable.close();
      } catch (Throwable failure) {
        System.getLogger("dev.recency")
            .log(
                Level.WARNING,
                label + " could not close its " + closeable.getClass().getName(),
                failure);
      }
    }
  }
}
