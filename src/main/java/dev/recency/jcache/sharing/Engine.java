package dev.recency.jcache.sharing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.recency.jcache.sharing.EngineException.Refusal;
import java.io.File;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * One manager's client of the provider that holds its shared caches, for any thread. It connects
 * for the first shared cache, and again if the connection closes. The provider instance is its own,
 * so closing it closes none of the application's managers.
 */
public final class Engine {
  private static final String CACHE_PREFIX = "recency.";
  private static final long UPKEEP_NANOS = MILLISECONDS.toNanos(100);

  private final @Nullable String providerName;
  private final @Nullable URI uri;
  private final ClassLoader loader;
  private final Executor background;
  private final List<BooleanSupplier> chores = new CopyOnWriteArrayList<>();
  private final AtomicBoolean hasUpkeep = new AtomicBoolean();

  /** Guards the client, and is held while connecting. */
  private final ReentrantLock lock = new ReentrantLock();

  private @Nullable Client client;
  private volatile boolean isClosed;

  /** A cache of the engine's, and {@link Client#chargesForOldValues}. */
  record Opened(Cache<String, String> cache, boolean chargesForOldValues) {}

  /** Takes {@code recency.shared.provider} and {@code recency.shared.uri}, and starts nothing. */
  public Engine(
      @Nullable String providerName, @Nullable URI uri, ClassLoader loader, Executor background) {
    this.providerName = providerName;
    this.uri = uri;
    this.loader = loader;
    this.background = background;
  }

  /** Disconnects, and leaves the data in the engine. */
  public void close() {
    isClosed = true;
    // A thread that has the lock may wait long for the engine, and comes here when it is done.
    if (lock.tryLock()) {
      try {
        disconnect();
      } finally {
        lock.unlock();
      }
    }
  }

  /** Returns the engine's cache for one of ours, and creates it if the engine has none. */
  Opened open(String label, String name) {
    lock.lock();
    try {
      if (isClosed) {
        throw failure(label, new IllegalStateException("the cache's manager is closed"));
      }
      Client open = client;
      if (open == null || open.manager().isClosed()) {
        disconnect();
        open = connect(label);
        client = open;
      }
      return new Opened(getOrCreate(label, open, CACHE_PREFIX + name), open.chargesForOldValues());
    } finally {
      lock.unlock();
      if (isClosed) {
        close();
      }
    }
  }

  /**
   * Runs a task several times a second, and without a pause while it returns true, on the one
   * thread that all of the manager's share.
   */
  void startChore(BooleanSupplier chore) {
    chores.add(chore);
    if (!hasUpkeep.getAndSet(true)) {
      background.execute(this::keepUp);
    }
  }

  void endChore(BooleanSupplier chore) {
    chores.remove(chore);
  }

  EngineException failure(String label, Exception cause) {
    return new EngineException(
        "%s could not use its engine, %s%s: %s. Check that the engine is running and can be reached; the next call tries again."
            .formatted(label, providerName, uri == null ? "" : " at " + uri, cause),
        cause);
  }

  Refusal refusal(String label, Exception cause) {
    return new Refusal(
        "%s could not write to its engine, %s, which still answers reads: %s. If the engine is full, give it room, or give the entries a lifetime."
            .formatted(label, providerName, cause),
        cause);
  }

  private void keepUp() {
    for (boolean isBusy = false; !isClosed; ) {
      Thread.interrupted(); // left by a listener, it would keep this thread from ever parking
      LockSupport.parkNanos(isBusy ? 0 : UPKEEP_NANOS);
      isBusy = false;
      for (BooleanSupplier chore : chores) {
        try {
          isBusy |= chore.getAsBoolean();
        } catch (EngineException reportedToCallers) {
          Log.debug("The upkeep of a shared cache waits for its engine", reportedToCallers);
        } catch (Throwable failure) {
          Log.warn("The upkeep of a shared cache failed, and will be tried again", failure);
        }
      }
    }
  }

  private Cache<String, String> getOrCreate(String label, Client client, String name) {
    CacheManager open = client.manager();
    try {
      // Asking first honours what the engine's own configuration says about this name.
      Cache<String, String> cache = find(open, name);
      try {
        return cache != null ? cache : open.createCache(name, client.template());
      } catch (CacheException perhapsJustCreated) {
        cache = find(open, name);
        if (cache == null) {
          throw perhapsJustCreated;
        }
        return cache;
      }
    } catch (RuntimeException e) {
      throw failure(label, e);
    }
  }

  private static @Nullable Cache<String, String> find(CacheManager open, String name) {
    try {
      return open.getCache(name);
    } catch (ClassCastException noListener) {
      // Hazelcast has opened the cache, and then tried to copy another node's EngineListener.
      return open.getCache(name);
    }
  }

  private Client connect(String label) {
    CachingProvider provider = newProvider(label);
    URI location = uri == null ? null : locate(label, uri);
    try {
      return Client.connect(provider, location);
    } catch (Exception e) {
      throw failure(label, e);
    }
  }

  private CachingProvider newProvider(String label) {
    if (providerName == null) {
      throw new CacheException(
          label
              + " is shared, but has no engine. Set recency.shared.provider to the class name of a"
              + " distributed JCache provider, or set shared to false.");
    } else if (providerName.equals("dev.recency.jcache.LruCachingProvider")) {
      throw new CacheException(
          label
              + " is shared, but recency.shared.provider names Recency itself, which reaches no"
              + " other JVM. Name a distributed JCache provider.");
    }
    try {
      return Class.forName(providerName, true, loader)
          .asSubclass(CachingProvider.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw new CacheException(
          "%s is shared, but recency.shared.provider, %s, gives no CachingProvider: %s. Check the name, and that the engine's jar is on the class path."
              .formatted(label, providerName, e),
          e);
    }
  }

  /** Makes a URL of a file's name, as some engines fall back on their defaults if they miss it. */
  private URI locate(String label, URI given) {
    String scheme = Objects.requireNonNullElse(given.getScheme(), "");
    if (!List.of("", "file", "classpath").contains(scheme)) {
      return given;
    }
    String path = given.isOpaque() ? given.getSchemeSpecificPart() : given.getPath();
    if (!scheme.equals("classpath") && new File(path).isFile()) {
      return new File(path).toURI();
    }
    URL resource = scheme.equals("file") ? null : loader.getResource(path.replaceFirst("^/", ""));
    String refusal =
        "%s is shared, but recency.shared.uri, %s, names no file or class path resource. Point it at the engine's configuration."
            .formatted(label, given);
    if (resource == null) {
      throw new CacheException(refusal);
    }
    try {
      return resource.toURI();
    } catch (URISyntaxException e) {
      throw new CacheException(refusal, e);
    }
  }

  private void disconnect() {
    Client old = client;
    client = null;
    if (old != null) {
      try {
        old.close();
      } catch (Exception e) {
        Log.warn("The engine " + providerName + " could not be closed", e);
      }
    }
  }
}
