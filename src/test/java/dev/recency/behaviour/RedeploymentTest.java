package dev.recency.behaviour;

import static dev.recency.behaviour.Threads.eventually;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import java.io.Closeable;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import javax.cache.Cache;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * An undeployed application leaves nothing behind. Each test plays a server with its own copy of
 * the libraries, so that the threads and caches of other tests do not count.
 */
@Tag("slow")
class RedeploymentTest extends Scenario {
  private static final URL API = locationOf(Cache.class);
  private static final URL RECENCY = locationOf(LruCache.class);
  private static final URL APPLICATION = locationOf(Application.class);

  @Test
  void anApplicationIsCollectedWhileRecencyStaysInTheServer() throws Exception {
    try (var server = loader(ClassLoader.getPlatformClassLoader(), API, RECENCY)) {
      assertLeavesNothing(server, APPLICATION);
    }
  }

  @Test
  void anApplicationThatBringsRecencyIsCollectedWithIt() throws Exception {
    assertLeavesNothing(ClassLoader.getPlatformClassLoader(), API, RECENCY, APPLICATION);
  }

  /** The calling thread lives on, as a server's pooled threads do. */
  private static void assertLeavesNothing(ClassLoader server, URL... archive) throws Exception {
    Set<Thread> before = threadsOfRecency();
    Set<Thread> started = new HashSet<>();
    WeakReference<ClassLoader> undeployed = deployAndUndeploy(server, archive, started);
    started.removeAll(before);
    assertThat(started).isNotEmpty();
    // A thread that has ended may still refer to its class loader.
    eventually()
        .pollInterval(Duration.ofMillis(100))
        .untilAsserted(
            () -> {
              System.gc();
              started.removeIf(thread -> !thread.isAlive());
              assertThat(started).as("threads").isEmpty();
              assertThat(undeployed.refersTo(null)).as("the class loader is collected").isTrue();
            });
  }

  private static WeakReference<ClassLoader> deployAndUndeploy(
      ClassLoader server, URL[] archive, Set<Thread> started) throws Exception {
    Thread pooled = Thread.currentThread();
    ClassLoader usual = pooled.getContextClassLoader();
    try (var application = loader(server, archive)) {
      pooled.setContextClassLoader(application);
      var main =
          (Callable<?>)
              application.loadClass(Application.class.getName()).getConstructor().newInstance();
      Closeable manager = (Closeable) main.call();
      started.addAll(threadsOfRecency());
      manager.close();
      return new WeakReference<>(application);
    } finally {
      pooled.setContextClassLoader(usual);
    }
  }

  private static Set<Thread> threadsOfRecency() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("recency-"))
        .collect(toSet());
  }

  private static URLClassLoader loader(ClassLoader parent, URL... path) {
    return new URLClassLoader(path, parent);
  }

  private static URL locationOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }
}
