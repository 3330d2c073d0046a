package dev.recency.jcache.sharing;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.OptionalFeature;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.spi.CachingProvider;

/**
 * An engine in this JVM: a local Recency manager behind ports that delay, drop and fail. Events
 * arrive before the write returns, unless a port holds them. A restart loses the caches and the
 * listeners, and nothing comes back by itself.
 */
public final class FakeEngine implements CachingProvider {
  private static final Map<URI, Port> PORTS = new ConcurrentHashMap<>();

  /** The engine's data. */
  static final class Server implements AutoCloseable {
    /** Has it refuse whatever would store a value, as a full Redis does. */
    volatile boolean isFull;

    private volatile CacheManager data = start();

    void restart() {
      data.close();
      data = start();
    }

    Cache<String, String> cache(String name) {
      return data.getCache("recency." + name);
    }

    /** Loses the entries with no event, as an engine's eviction does. */
    void evictEntries(String name) {
      String signal = cache(name).get("signal");
      cache(name).clear();
      cache(name).put("signal", signal);
    }

    List<String> addresses(String name) {
      return ((LruJCache<String, String>) cache(name))
          .keys().stream().filter(key -> !key.equals("signal")).toList();
    }

    @Override
    public void close() {
      PORTS.values().removeIf(port -> port.server == this);
      data.close();
    }

    private static CacheManager start() {
      return new LruCachingProvider().getCacheManager(URI.create("engine"), null);
    }
  }

  enum Events {
    DELIVERED,
    HELD,
    /** Only the engine's creations are held, as if they came by a slower way. */
    CREATIONS_HELD,
    LOST
  }

  /** One node's connection. */
  static final class Port {
    final URI uri = URI.create("fake:" + UUID.randomUUID());

    /** The names of the methods called for entries. */
    final Queue<String> calls = new ConcurrentLinkedQueue<>();

    final AtomicInteger registrations = new AtomicInteger();
    final AtomicInteger walks = new AtomicInteger();

    volatile Events events = Events.DELIVERED;
    volatile boolean isDown;
    volatile boolean isClosed;

    /**
     * Runs after the next compare-and-set, which is then sent again, as by a client that missed the
     * answer.
     */
    volatile Runnable beforeRepeating;

    /** What every read gives, as from a replica that lags. */
    volatile Map<String, String> oldAnswer;

    private final Server server;
    private final Queue<Runnable> held = new ConcurrentLinkedQueue<>();
    private final Map<String, Runnable> steps = new ConcurrentHashMap<>();
    private final Map<Object, CacheEntryListenerConfiguration<String, String>> listeners =
        new ConcurrentHashMap<>();

    Port(Server server) {
      this.server = server;
      PORTS.put(uri, this);
    }

    /** Runs a step once, when the engine has done a method's next call but not yet answered. */
    void beforeAnswering(String method, Runnable step) {
      steps.put(method, step);
    }

    void releaseEvents() {
      events = Events.DELIVERED;
      for (Runnable event = held.poll(); event != null; event = held.poll()) {
        event.run();
      }
    }

    private CacheManager manager(FakeEngine provider) {
      isClosed = false;
      return proxy(
          (proxy, method, args) ->
              switch (method.getName()) {
                case "getCachingProvider" -> provider;
                case "isClosed" -> isClosed;
                case "close" -> {
                  isClosed = true;
                  yield null;
                }
                case "getCache" -> wrap(() -> server.data.getCache((String) args[0]));
                case "createCache" ->
                    wrap(
                        () ->
                            server.data.createCache(
                                (String) args[0],
                                new LruConfiguration<String, String>().setCapacity(1_000_000)));
                default -> throw new UnsupportedOperationException(method.getName());
              },
          CacheManager.class);
    }

    private Object wrap(Supplier<Cache<String, String>> find) {
      checkUp();
      Cache<String, String> cache = find.get();
      return cache == null
          ? null
          : proxy((proxy, method, args) -> call(cache, method, args), Cache.class);
    }

    private Object call(Cache<String, String> cache, Method method, Object[] args)
        throws Throwable {
      checkUp();
      String name = method.getName();
      if (name.equals("registerCacheEntryListener")) {
        cache.registerCacheEntryListener(listeners.computeIfAbsent(args[0], this::relayTo));
        registrations.incrementAndGet();
        return null;
      } else if (name.equals("deregisterCacheEntryListener")) {
        cache.deregisterCacheEntryListener(listeners.remove(args[0]));
        return null;
      }
      boolean isSwap = name.equals("replace") || name.equals("putIfAbsent");
      if (server.isFull && (isSwap || name.equals("put")) && wouldStore(cache, name, args)) {
        throw new IllegalStateException("no room");
      }
      Object answer = invoke(cache, method, args);
      Runnable meanwhile = beforeRepeating;
      if (isSwap && meanwhile != null && !args[0].equals("signal")) {
        beforeRepeating = null;
        meanwhile.run();
        answer = invoke(cache, method, args);
      }
      if (name.equals("iterator")) {
        walks.incrementAndGet();
      } else if (args == null || !(args[0].equals("signal") || args[0].equals(Set.of("signal")))) {
        calls.add(name);
        answer = name.equals("getAll") && oldAnswer != null ? oldAnswer : answer;
        Runnable step = steps.remove(name);
        if (step != null) {
          step.run();
        }
      }
      return answer;
    }

    private static boolean wouldStore(Cache<String, String> cache, String method, Object[] args) {
      String present = cache.get((String) args[0]);
      return method.equals("put") || Objects.equals(present, args.length == 3 ? args[1] : null);
    }

    @SuppressWarnings("unchecked")
    private CacheEntryListenerConfiguration<String, String> relayTo(Object listener) {
      InvocationHandler relay =
          (proxy, method, args) -> {
            Runnable delivery = () -> invoke(listener, method, args);
            if (events == Events.HELD
                || (events == Events.CREATIONS_HELD && method.getName().equals("onCreated"))) {
              held.add(delivery);
            } else if (events != Events.LOST && !isDown) {
              delivery.run();
            }
            return null;
          };
      var all =
          (CacheEntryListener<String, String>)
              proxy(
                  relay,
                  CacheEntryCreatedListener.class,
                  CacheEntryUpdatedListener.class,
                  CacheEntryRemovedListener.class);
      return new MutableCacheEntryListenerConfiguration<>(() -> all, null, true, true);
    }

    private void checkUp() {
      if (isDown || isClosed) {
        throw new IllegalStateException("connection refused");
      }
    }
  }

  private static Object invoke(Object target, Method method, Object[] args) {
    try {
      return method.invoke(target, args);
    } catch (InvocationTargetException e) {
      throw (RuntimeException) e.getCause();
    } catch (IllegalAccessException e) {
      throw new LinkageError(method.toString(), e);
    }
  }

  private static <T> T proxy(InvocationHandler handler, Class<T> type, Class<?>... more) {
    Class<?>[] all = Arrays.copyOf(more, more.length + 1);
    all[more.length] = type;
    return type.cast(Proxy.newProxyInstance(FakeEngine.class.getClassLoader(), all, handler));
  }

  @Override
  public CacheManager getCacheManager(URI uri, ClassLoader loader, Properties properties) {
    return PORTS.get(uri).manager(this);
  }

  @Override
  public CacheManager getCacheManager(URI uri, ClassLoader loader) {
    return getCacheManager(uri, loader, null);
  }

  @Override
  public CacheManager getCacheManager() {
    throw new UnsupportedOperationException();
  }

  @Override
  public ClassLoader getDefaultClassLoader() {
    return getClass().getClassLoader();
  }

  @Override
  public URI getDefaultURI() {
    return URI.create("fake:default");
  }

  @Override
  public Properties getDefaultProperties() {
    return new Properties();
  }

  @Override
  public void close() {}

  @Override
  public void close(ClassLoader loader) {}

  @Override
  public void close(URI uri, ClassLoader loader) {}

  @Override
  public boolean isSupported(OptionalFeature feature) {
    return false;
  }
}
