package dev.recency.behaviour;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/** The system behind a cache. A key that has no row loads as itself in capitals. */
final class Backend implements CacheLoader<String, String>, CacheWriter<String, String>, Closeable {
  /** A row with this value loads as null. */
  static final String NOTHING = "nothing";

  final Map<String, String> rows = new ConcurrentHashMap<>();

  /** Each call, as in {@code load a} or {@code writeAll [a, b]}. */
  final List<String> calls = Collections.synchronizedList(new ArrayList<>());

  /** Runs for each key after its row is read, so that what is being loaded can grow stale. */
  volatile Consumer<String> onLoad = key -> {};

  /** Runs for each key before its row is changed, and may refuse by throwing. */
  volatile Consumer<String> onWrite = key -> {};

  /** Returns a hook that acts on one key only. */
  static Consumer<String> at(String chosen, Runnable action) {
    return key -> {
      if (key.equals(chosen)) {
        action.run();
      }
    };
  }

  static <T> Consumer<T> throwing(Throwable failure) {
    return unused -> {
      throw Threads.<RuntimeException>rethrow(failure);
    };
  }

  @Override
  public String load(String key) {
    calls.add("load " + key);
    return read(key);
  }

  @Override
  public Map<String, String> loadAll(Iterable<? extends String> keys) {
    TreeSet<String> sorted = new TreeSet<>();
    keys.forEach(sorted::add);
    calls.add("loadAll " + sorted);
    Map<String, String> loaded = new HashMap<>();
    sorted.forEach(key -> loaded.put(key, read(key)));
    return loaded;
  }

  @Override
  public void write(Cache.Entry<? extends String, ? extends String> entry) {
    calls.add("write " + entry.getKey());
    store(entry);
  }

  @Override
  public void writeAll(Collection<Cache.Entry<? extends String, ? extends String>> entries) {
    calls.add("writeAll " + entries.stream().map(Cache.Entry::getKey).sorted().toList());
    takeEach(entries, this::store);
  }

  @Override
  public void delete(Object key) {
    calls.add("delete " + key);
    erase(key);
  }

  @Override
  public void deleteAll(Collection<?> keys) {
    calls.add("deleteAll " + keys.stream().map(String::valueOf).sorted().toList());
    takeEach(keys, this::erase);
  }

  @Override
  public void close() {
    calls.add("close");
  }

  private String read(String key) {
    String value = rows.getOrDefault(key, key.toUpperCase(Locale.ROOT));
    onLoad.accept(key);
    return value.equals(NOTHING) ? null : value;
  }

  private void store(Cache.Entry<? extends String, ? extends String> entry) {
    onWrite.accept(entry.getKey());
    rows.put(entry.getKey(), entry.getValue());
  }

  private void erase(Object key) {
    onWrite.accept((String) key);
    rows.remove((String) key);
  }

  /** Leaves just the refused items in the collection, as JSR-107 asks. */
  private static <T> void takeEach(Collection<T> items, Consumer<T> action) {
    Throwable refusal = null;
    for (var rest = items.iterator(); rest.hasNext(); ) {
      try {
        action.accept(rest.next());
        rest.remove();
      } catch (Throwable failure) {
        refusal = failure;
      }
    }
    if (refusal != null) {
      throw Threads.<RuntimeException>rethrow(refusal);
    }
  }
}
