package dev.recency.benchmarks.probe;

import dev.recency.benchmarks.Product;
import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheManager;

/** Measures saving and restoring: once for the time, and once more for the heap that they need. */
public final class WarmStartProbe {
  private static final double MEGABYTE = 1 << 20;

  private final CacheManager manager;
  private final int entries;

  private WarmStartProbe(Path directory, int entries) {
    var properties = new Properties();
    properties.setProperty("recency.directory", directory.toString());
    this.manager = new LruCachingProvider().getCacheManager(null, null, properties);
    this.entries = entries;
  }

  /**
   * Takes the entries. Replies seconds and extra megabytes for saving, then for restoring, and then
   * the megabytes of the cache and of its file.
   */
  public static void main(String[] args) throws IOException {
    Path directory = Files.createTempDirectory("warm-start");
    var probe = new WarmStartProbe(directory, Integer.parseInt(args[0]));
    long empty = MemoryProbe.liveBytes();
    probe.fill();
    long full = MemoryProbe.liveBytes();

    double saving = seconds(probe::save);
    double file;
    try (Stream<Path> files = Files.list(directory)) {
      file = files.mapToDouble(path -> path.toFile().length()).sum();
    }
    double restoring = seconds(probe::restore);
    long restored = MemoryProbe.liveBytes(); // its values no longer share their constant strings
    Reply.send(saving, (double) (mostLive(probe::save) - restored) / MEGABYTE);
    Reply.send(restoring, (double) Math.max(0, mostLive(probe::restore) - restored) / MEGABYTE);
    Reply.send((double) (full - empty) / MEGABYTE, file / MEGABYTE);
    probe.manager.destroyCache("a");
    Files.delete(directory);
  }

  private Cache<Object, Object> create() {
    return manager.createCache(
        "a",
        new LruConfiguration<>().setCapacity(entries).setWarmStart(true).setStoreByValue(false));
  }

  private void fill() {
    Cache<Object, Object> cache = create();
    LongStream.range(0, entries).forEach(id -> cache.put(id, new Product(id)));
  }

  private void save() {
    manager.getCache("a").close();
  }

  private void restore() {
    if (create().unwrap(LruJCache.class).size() != entries) {
      throw new IllegalStateException("Not all entries were restored");
    }
  }

  private static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (double) (System.nanoTime() - start) / 1e9;
  }

  private static long mostLive(Runnable work) {
    CompletableFuture<Void> running = CompletableFuture.runAsync(work);
    long most = 0;
    while (!running.isDone()) {
      LockSupport.parkNanos(500_000_000);
      most = Math.max(most, MemoryProbe.liveBytes());
    }
    running.join();
    return most;
  }
}
