package dev.recency.jcache.warmstart;

import dev.recency.jcache.copying.ClassResolver;
import dev.recency.jcache.copying.Serialized;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps a saved file from reviving the keys that change while it is written, or after: other
 * shutdown hooks and calls under way go on using the cache. Any thread may call.
 */
final class Amendments {
  /** Beyond so many, a cold start is the cheaper. */
  private static final int MOST_KEYS = 100_000;

  private enum Phase {
    IDLE,
    SAVING,
    SAVED,
    /** A later cache of this JVM has saved, and any change here outdates its file. */
    OVERTAKEN,
    SPOILED
  }

  private final Place place;
  private final ClassResolver classes;

  /** The keys that the file names, or will, by their bytes and classes. */
  private final Map<List<Object>, Serialized> keys = new HashMap<>();

  /** Written under the monitor. */
  private volatile Phase phase = Phase.IDLE;

  Amendments(Place place, ClassResolver classes) {
    this.place = place;
    this.classes = classes;
  }

  /** Starts to collect keys. Whatever was saved before is about to be replaced. */
  synchronized void begin() {
    spoil();
    keys.clear();
    phase = Phase.SAVING;
  }

  /** Notes that a key is written or removed. */
  void note(Object key) {
    if (phase == Phase.OVERTAKEN) {
      spoil();
    } else if (phase == Phase.SAVING || phase == Phase.SAVED) {
      try {
        add(Serialized.of(key, classes));
      } catch (IOException | RuntimeException failure) {
        spoil();
      }
    }
  }

  synchronized void overtake() {
    phase = Phase.OVERTAKEN;
  }

  /** Notes that any key may have changed. */
  synchronized void spoil() {
    if (phase == Phase.SAVED || phase == Phase.OVERTAKEN) {
      place.forget();
    }
    phase = phase == Phase.IDLE ? phase : Phase.SPOILED;
  }

  /** Makes a written file the saved one. */
  synchronized void publish(Path file) throws IOException {
    if (phase == Phase.SAVING) {
      append(file, keys.values());
      Files.move(file, place.saved, StandardCopyOption.ATOMIC_MOVE);
      phase = Phase.SAVED;
    }
  }

  private synchronized void add(Serialized key) throws IOException {
    if (keys.size() == MOST_KEYS) {
      spoil();
    } else if (keys.put(List.of(ByteBuffer.wrap(key.bytes()), key.classes()), key) == null
        && phase == Phase.SAVED) {
      append(place.saved, List.of(key));
    }
  }

  private static void append(Path file, Collection<Serialized> keys) throws IOException {
    if (!keys.isEmpty()) {
      try (FileChannel channel = Place.openPrivate(file)) {
        var section = new SectionWriter(channel);
        for (Serialized key : keys) {
          section.gone(key);
        }
        section.finish();
      }
    }
  }
}
