package dev.recency.jcache.warmstart;

import dev.recency.core.Transfer;
import dev.recency.core.time.Background;
import dev.recency.jcache.copying.ClassResolver;
import dev.recency.jcache.operations.Codec;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One cache's warm start: restores its entries when it is built, and saves them when it is closed
 * or the JVM exits. No failure gets past it: each costs a warning and a cold start. Thread-safe.
 *
 * <p><b>Never stale.</b> The file is taken away before it is read, so a crash leaves none. A cache
 * saves only if no other has the same {@link Place} ({@link Presence}), and what changes after it
 * has begun to save is noted in the file ({@link Amendments}).
 */
public final class WarmStart<K, V> {
  private final Place place;
  private final Codec<K, V> codec;
  private final ClassLoader loader;
  private final Amendments amendments;
  private final Thread onExit;

  /** Held while saving, which runs the values' own code. Guards the fields below. */
  private final ReentrantLock saving = new ReentrantLock();

  /** Null before the start, after the close, and if the directory is of no use. */
  private @Nullable Cargo<K, V> cargo;

  private @Nullable Presence presence;

  private interface Step {
    void run() throws IOException, ClassNotFoundException;
  }

  /** Makes one that has not started. */
  public WarmStart(Place place, Codec<K, V> codec, ClassLoader loader) {
    this.place = place;
    this.codec = codec;
    this.loader = loader;
    this.amendments = new Amendments(place, new ClassResolver(loader));
    this.onExit = Background.newThread("recency-warm-start", loader, () -> leave(true, false));
  }

  /** Fills a store that nobody uses yet. */
  public void start(Transfer<K, Object> store) {
    var own = new Cargo<>(place, store, codec, loader);
    saving.lock();
    try {
      if (!attempt(
          "cannot use the directory " + place.directory,
          () -> presence = place.enter(amendments))) {
        return;
      }
      cargo = own;
      if (!attempt("starts cold, as it cannot use " + place.saved, () -> restore(own))) {
        store.undo();
      }
      Runtime.getRuntime().addShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // Only closing the cache can save it now.
    } finally {
      saving.unlock();
    }
  }

  /** Hears of a key that is written or removed. */
  public void changed(K key) {
    amendments.note(key);
  }

  /** Hears that the cache is cleared. */
  public void cleared() {
    amendments.spoil();
  }

  /** Saves the entries, or else leaves no file. */
  public void close(boolean saves) {
    leave(saves, true);
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The hook has run, or finds nothing to do.
    }
  }

  private void restore(Cargo<K, V> own) throws IOException, ClassNotFoundException {
    Path taken = place.take();
    if (taken != null) {
      try {
        own.read(taken);
      } finally {
        Files.deleteIfExists(taken);
      }
    }
  }

  private void leave(boolean saves, boolean isFinal) {
    saving.lock();
    try {
      Cargo<K, V> own = cargo;
      cargo = isFinal ? null : own;
      if (own != null) {
        attempt(
            "is not saved to " + place.saved + ", and will start cold",
            () -> save(saves ? own : null));
      }
    } finally {
      saving.unlock();
    }
  }

  /** A cache that the exit has saved may be closed after, and is then saved again. */
  private void save(@Nullable Cargo<K, V> own) throws IOException {
    Presence here = presence != null ? presence : place.enter(amendments);
    presence = null;
    amendments.begin();
    Path file = null;
    try {
      if (own != null) {
        Path written = place.newFile();
        file = written;
        own.write(written);
        if (!here.leave(amendments, () -> publish(written))) {
          place.warn("leaves its warm start to another open cache of the same name and directory.");
        }
      }
    } finally {
      here.leave(amendments, place::tidy);
      if (file != null) {
        Files.deleteIfExists(file);
      }
    }
  }

  private void publish(Path file) throws IOException {
    amendments.publish(file);
    place.tidy();
  }

  /** An interrupt would close the file, so one that is pending waits until after. */
  private boolean attempt(String otherwise, Step step) {
    boolean wasInterrupted = Thread.interrupted();
    try {
      step.run();
      return true;
    } catch (EOFException torn) {
      place.warn(otherwise + ": it is cut short");
    } catch (Exception | Error failure) { // the classes in a file run their own code
      place.warn(
          otherwise
              + ": "
              + (failure.getClass() == IOException.class ? failure.getMessage() : failure));
    } finally {
      if (wasInterrupted) {
        Thread.currentThread().interrupt();
      }
    }
    place.forget(); // whatever is there will miss this run's changes
    return false;
  }
}
