package dev.recency.jcache.warmstart;

import static java.util.Objects.requireNonNull;

import dev.recency.core.Transfer;
import dev.recency.core.Transfer.Item;
import dev.recency.core.Transfer.Times;
import dev.recency.core.time.Lifetimes;
import dev.recency.jcache.copying.ClassResolver;
import dev.recency.jcache.copying.Serialized;
import dev.recency.jcache.operations.Codec;
import java.io.IOException;
import java.io.NotSerializableException;
import java.lang.reflect.Proxy;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/** Writes one store's entries to a file, and reads a file's into the store. */
record Cargo<K, V>(Place place, Transfer<K, Object> store, Codec<K, V> codec, ClassLoader loader) {
  private static final String HIBERNATE = "org.hibernate.cache.";

  /** Leaves out, with one warning, the entries that cannot be serialized. */
  void write(Path file) throws IOException {
    var classes = new ClassResolver(loader);
    long leftOut = 0;
    Throwable firstCause = null;
    try (FileChannel channel = Place.openPrivate(file)) {
      var section = new SectionWriter(channel);
      section.header(
          new Format.Header(
              place.cacheName, System.currentTimeMillis(), Rules.of(store.lifetimes())));
      for (Iterator<Item<K, Object>> items = store.oldestFirst(); items.hasNext(); ) {
        Item<K, Object> item = items.next();
        Serialized key;
        Serialized value;
        try {
          key = serialize(item.key(), classes);
          value = serialize(codec.thaw(item.value()), classes);
        } catch (IOException | RuntimeException | StackOverflowError failure) {
          firstCause = leftOut++ == 0 ? failure : firstCause;
          continue;
        }
        section.entry(key, value, item.times());
      }
      section.finish();
      channel.force(false);
    }
    if (leftOut > 0) {
      place.warn(
          "leaves "
              + leftOut
              + " of its entries out of its warm start, the first because of "
              + firstCause);
    }
  }

  /** Adds the entries that are still live. If it throws, some may have been added. */
  @SuppressWarnings("unchecked") // the codec checks the types
  void read(Path file) throws IOException, ClassNotFoundException {
    try (FileChannel channel = FileChannel.open(file)) {
      var saved = new SavedFile(channel, loader);
      Set<Object> changed = saved.changedKeys();
      Format.Header header = saved.header(place.cacheName);
      UnaryOperator<Times> toPresentRules = header.rules().changedTo(store.lifetimes());
      for (Item<Object, Object> item = saved.next(); item != null; item = saved.next()) {
        K key = (K) item.key();
        Object stored = requireNonNull(codec.freezeLoaded(key, (V) item.value()));
        if (!changed.contains(key)) {
          store.add(
              new Item<>(
                  key, stored, toPresentRules.apply(item.times()).after(since(header.savedAt()))));
        }
      }
    }
  }

  /** If the wall clock has gone back, any time may have passed. It may be a millisecond behind. */
  private static long since(long savedAt) {
    long millis = System.currentTimeMillis() - savedAt;
    return millis < 0 ? Lifetimes.FOREVER : TimeUnit.MILLISECONDS.toNanos(millis + 1);
  }

  private static Serialized serialize(Object object, ClassResolver classes) throws IOException {
    Serialized form = Serialized.of(object, classes);
    for (Class<?> type : form.classes()) {
      if (type.getName().startsWith(HIBERNATE)) {
        throw new NotSerializableException(
            type.getName()
                + ": Hibernate's regions start cold, since a mapping or a table may change between runs");
      } else if (Proxy.isProxyClass(type)) {
        throw new NotSerializableException(type.getName() + ", a proxy");
      }
    }
    return form;
  }
}
